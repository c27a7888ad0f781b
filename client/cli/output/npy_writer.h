// Writes samples in NumPy's .npy format, version 1.0. Arrays are stacked along
// a first axis. Points are rows of doubles, with the same columns as in CSV.
#ifndef READONCE_CLIENT_CLI_OUTPUT_NPY_WRITER_H_
#define READONCE_CLIENT_CLI_OUTPUT_NPY_WRITER_H_

#include <cmath>
#include <cstdio>

#include "absl/strings/str_cat.h"
#include "client/cli/output/writer.h"
#include "entropy/status_macros.h"

namespace readonce::cli {

// The header has a fixed size, so that it can be rewritten as rows are added.
inline constexpr size_t kHeaderBytes = 128;

template <typename Number>
void AppendBytes(Number number, std::string& records) {
  records.append(reinterpret_cast<const char*>(&number), sizeof(number));
}

class NpyWriter final : public Writer {
 public:
  using Writer::Writer;

  // A file is valid after every flush. A pipe cannot be told its length
  // afterwards, so its rows wait in a temporary file.
  absl::Status Flush() override {
    if (pending().empty()) return absl::OkStatus();
    if (destination().can_rewrite()) {
      if (!std::exchange(started_, true)) pending().insert(0, Header());
      RO_RETURN_IF_ERROR(Writer::Flush());
      return destination().RewriteStart(Header());
    }
    if (!spool_.is_open()) {
      const std::unique_ptr<FILE, int (*)(FILE*)> file(std::tmpfile(),
                                                       std::fclose);
      if (file != nullptr) spool_ = entropy::File(dup(fileno(file.get())));
    }
    if (destination().ReaderHasGone())
      return absl::AbortedError("the pipe is closed");
    return spool_.WriteAll(std::exchange(pending(), "")) ? absl::OkStatus()
                                                         : SpoolFailure();
  }

  absl::Status Finish() override {
    RO_RETURN_IF_ERROR(Flush());
    if (started_ || rows_ == 0) return absl::OkStatus();
    RO_RETURN_IF_ERROR(destination().Write(Header()));
    if (!spool_.is_open()) return absl::OkStatus();
    lseek(spool_.descriptor(), 0, SEEK_SET);
    for (std::string piece(1 << 20, '\0');;) {
      const ssize_t count =
          spool_.Read({reinterpret_cast<uint8_t*>(piece.data()), piece.size()});
      if (count <= 0) return count == 0 ? absl::OkStatus() : SpoolFailure();
      RO_RETURN_IF_ERROR(
          destination().Write({piece.data(), static_cast<size_t>(count)}));
    }
  }

 private:
  void Append(const v1::Sample& sample, std::string& records) override {
    if (layout().dimensions() == 0) {
      records.append(reinterpret_cast<const char*>(sample.values().data()),
                     size_t{4} * sample.values_size());
      records.append(reinterpret_cast<const char*>(sample.reals().data()),
                     size_t{8} * sample.reals_size());
      ++rows_;
      return;
    }
    const bool empty = sample.x().empty();
    for (int point = 0; point < std::max(sample.x_size(), 1);
         ++point, ++rows_) {
      AppendBytes(static_cast<double>(sample.index()), records);
      for (uint32_t axis = 0; axis < layout().dimensions(); ++axis) {
        AppendBytes<double>(empty ? NAN : Coordinates(sample, axis)[point],
                            records);
      }
      if (layout().marked())
        AppendBytes<double>(
            empty ? NAN : static_cast<double>(sample.mark(point)), records);
    }
  }

  std::string Header() const {
    std::string shape = absl::StrCat(rows_, ",");
    for (const uint32_t side : layout().shape())
      absl::StrAppend(&shape, side, ",");
    if (layout().dimensions() > 0)
      absl::StrAppend(&shape,
                      1 + layout().dimensions() + (layout().marked() ? 1 : 0));
    std::string header("\x93NUMPY\x01\x00", 8);
    AppendBytes<uint16_t>(kHeaderBytes - 10, header);
    absl::StrAppend(&header, "{'descr': '", type_,
                    "', 'fortran_order': False, 'shape': (", shape, "), }");
    header.resize(kHeaderBytes - 1, ' ');
    return header + '\n';
  }

  static absl::Status SpoolFailure() {
    return absl::UnknownError(
        absl::StrCat("cannot use a temporary file: ", entropy::ErrorText(),
                     "; name a file with -o"));
  }

  // Integers get 32 bits even for spins, since NumPy's products of smaller ones
  // overflow.
  const char* const type_ = layout().dimensions() > 0 || layout().real()
                                ? "<f8"
                                : "<i4";
  uint64_t rows_ = 0;
  bool started_ = false;
  entropy::File spool_;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_NPY_WRITER_H_

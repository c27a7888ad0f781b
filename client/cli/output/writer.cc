#include "client/cli/output/writer.h"

#include <sys/ioctl.h>

#include <filesystem>
#include <map>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "client/cli/picture/render.h"

namespace readonce::cli {
namespace {

constexpr size_t kFlushBytes = 1 << 20;
constexpr uint64_t kMostPanels = 100;

class NullWriter final : public Writer {
 public:
  using Writer::Writer;

 private:
  void Append(const v1::Sample& /*sample*/, std::string& /*records*/) override {
  }
};

// One figure, with a panel for each sample.
class FigureWriter final : public Writer {
 public:
  FigureWriter(const Subject& subject, std::string (*render)(const Scene&),
               Destination& destination)
      : Writer(destination), subject_(subject), render_(render) {}

  absl::Status Finish() override {
    if (!samples_.empty()) pending() = render_(DrawFigure(subject_, samples_));
    return Flush();
  }

 private:
  void Append(const v1::Sample& sample, std::string& /*records*/) override {
    samples_.push_back(sample);
  }

  const Subject& subject_;
  std::string (*const render_)(const Scene&);
  std::vector<v1::Sample> samples_;
};

class TerminalWriter final : public Writer {
 public:
  TerminalWriter(const Subject& subject, Destination& destination)
      : Writer(destination), subject_(subject) {}

 private:
  void Append(const v1::Sample& sample, std::string& records) override {
    winsize size{};
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_row == 0)
      size = {24, 80, 0, 0};
    records += DrawInTerminal(subject_, sample, size.ws_col, size.ws_row);
  }

  const Subject& subject_;
};

}  // namespace

absl::StatusOr<Format> ChooseFormat(const std::string& name,
                                    const std::string& path,
                                    std::optional<uint64_t> count) {
  const std::map<std::string, Format> formats = {
      {"jsonl", Format::kJsonl}, {"csv", Format::kCsv},
      {"npy", Format::kNpy},     {"png", Format::kPng},
      {"svg", Format::kSvg},     {"none", Format::kNone}};
  const bool to_terminal =
      (path.empty() || path == "-") && isatty(STDOUT_FILENO) != 0;
  std::string wanted = name;
  if (wanted.empty()) {
    const std::string extension =
        absl::AsciiStrToLower(std::filesystem::path(path).extension().string());
    if (to_terminal) return Format::kTerminal;
    if (extension.empty() || extension == ".json" || extension == ".ndjson")
      return Format::kJsonl;
    wanted = extension.substr(1);
  }
  const auto found = formats.find(wanted);
  if (found == formats.end()) {
    return absl::InvalidArgumentError(absl::StrCat(
        "format must be jsonl, csv, npy, png, svg or none; got '", wanted, "'",
        name.empty() ? " from the extension of -o, so give --format" : ""));
  }
  const Format format = found->second;
  if (to_terminal && (format == Format::kPng || format == Format::kNpy)) {
    return absl::InvalidArgumentError(wanted +
                                      " is binary; name a file with -o");
  }
  if ((format == Format::kPng || format == Format::kSvg) &&
      (!count || *count > kMostPanels)) {
    return absl::InvalidArgumentError(
        absl::StrCat("a picture holds at most ", kMostPanels,
                     " samples; lower -n, or write jsonl, csv or npy"));
  }
  return format;
}

absl::Status Writer::Add(const v1::Sample& sample) {
  Append(sample, pending_);
  return pending_.size() >= kFlushBytes ? Flush() : absl::OkStatus();
}

absl::Status Writer::Flush() {
  absl::Status status = destination_.Write(pending_);
  pending_.clear();
  return status;
}

std::unique_ptr<Writer> NewWriter(Format format, const Subject& subject,
                                  Destination& destination) {
  switch (format) {
    case Format::kJsonl:
      return NewJsonlWriter(subject.header.layout(), destination);
    case Format::kCsv:
      return NewCsvWriter(subject.header.layout(), destination);
    case Format::kNpy:
      return NewNpyWriter(subject.header.layout(), destination);
    case Format::kPng:
      return std::make_unique<FigureWriter>(subject, RenderPng, destination);
    case Format::kSvg:
      return std::make_unique<FigureWriter>(subject, RenderSvg, destination);
    case Format::kTerminal:
      return std::make_unique<TerminalWriter>(subject, destination);
    case Format::kNone:
      break;
  }
  return std::make_unique<NullWriter>(destination);
}

}  // namespace readonce::cli

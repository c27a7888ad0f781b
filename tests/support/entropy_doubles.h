// Stand-ins for sources, and folders to keep their files in.
#ifndef READONCE_TESTS_SUPPORT_ENTROPY_DOUBLES_H_
#define READONCE_TESTS_SUPPORT_ENTROPY_DOUBLES_H_

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <functional>
#include <iterator>
#include <memory>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "entropy/bit_stream.h"
#include "entropy/byte_reader.h"
#include "entropy/seeded_tap.h"

namespace readonce::testing {

using Bytes = std::vector<uint8_t>;

inline entropy::ThreadWaiter& Patient() {
  thread_local entropy::ThreadWaiter waiter;
  return waiter;
}

// Seeded by the running test's name, so that no seed is ever picked by hand.
inline std::string TestSeed(const std::string& purpose = "") {
  const auto* const test =
      ::testing::UnitTest::GetInstance()->current_test_info();
  return std::string(test->test_suite_name()) + "." + test->name() + " " +
         purpose;
}

inline entropy::BitStream TestBits(const std::string& purpose = "") {
  return {entropy::NewSeededTap(TestSeed(purpose)), Patient()};
}

inline Bytes SeededBytes(size_t count, const std::string& label) {
  std::vector<uint64_t> words(count / 8 + 1);
  entropy::NewSeededTap(label)->Read(words, Patient()).IgnoreError();
  const auto* const bytes = reinterpret_cast<const uint8_t*>(words.data());
  return {bytes, bytes + count};
}

inline Bytes RandomBytes(size_t count, const std::string& purpose = "") {
  return SeededBytes(count, TestSeed(purpose));
}

// Packs the bits that `next` gives, the first in the highest place.
inline Bytes PackedBits(size_t count, const std::function<bool()>& next) {
  Bytes bytes;
  entropy::BitPacker packer;
  while (bytes.size() < count) packer.Add(next() ? 1 : 0, 1, bytes);
  return bytes;
}

// Gives these words, and then an error.
inline entropy::BitStream ScriptedBits(std::vector<uint64_t> script) {
  class Scripted final : public entropy::Tap {
   public:
    explicit Scripted(std::vector<uint64_t> script)
        : script_(std::move(script)) {}
    absl::StatusOr<size_t> Read(std::span<uint64_t> words,
                                entropy::Waiter& /*waiter*/) override {
      if (next_ == script_.size())
        return absl::ResourceExhaustedError("end of script");
      words[0] = script_[next_++];
      return 1;
    }

   private:
    std::vector<uint64_t> script_;
    size_t next_ = 0;
  };
  return {std::make_unique<Scripted>(std::move(script)), Patient()};
}

// Gives at most `most` bytes a read.
class MemoryReader final : public entropy::ByteReader {
 public:
  explicit MemoryReader(Bytes bytes, size_t most = 1 << 20)
      : bytes_(std::move(bytes)), most_(most) {}

  absl::StatusOr<size_t> Read(std::span<uint8_t> bytes,
                              entropy::Waiter& /*waiter*/) override {
    const size_t count = std::min({bytes.size(), most_, bytes_.size() - next_});
    std::copy_n(bytes_.data() + next_, count, bytes.begin());
    next_ += count;
    return count;
  }

 private:
  Bytes bytes_;
  size_t most_;
  size_t next_ = 0;
};

inline absl::StatusOr<Bytes> ReadToEnd(entropy::ByteReader& reader) {
  Bytes all;
  for (Bytes piece(4096);;) {
    const absl::StatusOr<size_t> count = reader.Read(piece, Patient());
    if (!count.ok()) return count.status();
    if (*count == 0) return all;
    all.insert(all.end(), piece.data(), piece.data() + *count);
  }
}

inline std::string MessageOf(const absl::Status& status) {
  return std::string(status.message());
}

template <typename T>
std::string MessageOf(const absl::StatusOr<T>& result) {
  return MessageOf(result.status());
}

// Polls for up to a minute. The limit only keeps a broken test from hanging.
inline bool Eventually(const std::function<bool()>& condition) {
  const auto start = entropy::Clock::now();
  while (!condition()) {
    if (entropy::SecondsSince(start) > 60) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return true;
}

class TempFolder {
 public:
  TempFolder() {
    std::string pattern =
        std::filesystem::temp_directory_path() / "readonce-XXXXXX";
    path_ = mkdtemp(pattern.data());
  }
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;
  ~TempFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string operator/(const std::string& name) const { return path_ / name; }

  // Returns the file's path.
  template <typename Content>
  std::string Write(const std::string& name, const Content& content) const {
    std::filesystem::create_directories((path_ / name).parent_path());
    std::ofstream(path_ / name, std::ios::binary)
        .write(reinterpret_cast<const char*>(content.data()),
               std::ssize(content));
    return path_ / name;
  }

  std::string Read(const std::string& name) const {
    std::ifstream file(path_ / name, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }

 private:
  std::filesystem::path path_;
};

}  // namespace readonce::testing

#endif  // READONCE_TESTS_SUPPORT_ENTROPY_DOUBLES_H_

// A thin owner of a POSIX file descriptor, and the text of an errno.
#ifndef READONCE_ENTROPY_FILE_H_
#define READONCE_ENTROPY_FILE_H_

#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <span>
#include <string>
#include <system_error>
#include <utility>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace readonce::entropy {

inline std::string ErrorText(int error = errno) {
  return std::generic_category().message(error);
}

// Owns a file descriptor, or none if it is negative.
class File {
 public:
  explicit File(int descriptor = -1) : descriptor_(descriptor) {}
  File(File&& other) noexcept : descriptor_(other.Release()) {}
  File& operator=(File&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  ~File() {
    if (descriptor_ >= 0) close(descriptor_);
  }

  bool is_open() const { return descriptor_ >= 0; }
  int descriptor() const { return descriptor_; }
  int Release() { return std::exchange(descriptor_, -1); }

  // These three retry when interrupted, and leave errno set on failure.
  ssize_t Read(std::span<uint8_t> bytes) const {
    return TEMP_FAILURE_RETRY(read(descriptor_, bytes.data(), bytes.size()));
  }

  bool ReadAll(std::string& text, size_t limit) const {
    std::string piece(1 << 14, '\0');
    for (;;) {
      const ssize_t count =
          Read({reinterpret_cast<uint8_t*>(piece.data()), piece.size()});
      if (count <= 0) return count == 0;
      text.append(piece, 0, count);
      if (text.size() > limit) {
        errno = EFBIG;
        return false;
      }
    }
  }

  bool WriteAll(absl::string_view text) const {
    while (!text.empty()) {
      const ssize_t count =
          TEMP_FAILURE_RETRY(write(descriptor_, text.data(), text.size()));
      if (count < 0) return false;
      text.remove_prefix(count);
    }
    return true;
  }

 private:
  int descriptor_;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_FILE_H_

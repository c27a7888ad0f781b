// Reads the kernel's own generator, through getrandom().
#ifndef READONCE_ENTROPY_DRIVERS_KERNEL_H_
#define READONCE_ENTROPY_DRIVERS_KERNEL_H_

#include <sys/random.h>

#include "entropy/byte_reader.h"
#include "entropy/file.h"

namespace readonce::entropy {

class KernelReader final : public ByteReader {
 public:
  absl::StatusOr<size_t> Read(std::span<uint8_t> bytes, Waiter&) override {
    const ssize_t count =
        TEMP_FAILURE_RETRY(getrandom(bytes.data(), bytes.size(), 0));
    if (count <= 0) return absl::UnavailableError("getrandom: " + ErrorText());
    return count;
  }
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRIVERS_KERNEL_H_

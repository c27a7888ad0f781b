// Reads raw bytes from a character device or a pipe.
#ifndef READONCE_ENTROPY_DRIVERS_DEVICE_H_
#define READONCE_ENTROPY_DRIVERS_DEVICE_H_

#include <string>

#include "absl/status/status.h"
#include "entropy/byte_reader.h"

namespace readonce::entropy {

// Opens /dev/hwrng, a serial port (in raw mode), a FIFO, or "-" for standard
// input. Reading blocks the thread, and on a device that cannot be polled it
// cannot be cancelled.
ReaderOr OpenDevice(const std::string& path);

// Turns an errno from opening or reading `path` into an error that gives the
// cause and, for the common ones, the remedy.
absl::Status DeviceError(const std::string& path, int error);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRIVERS_DEVICE_H_

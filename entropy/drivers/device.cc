#include "entropy/drivers/device.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <termios.h>

#include <utility>  // Boost 1.74's Asio needs it first under C++20.

#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>

#include "absl/strings/str_cat.h"
#include "entropy/file.h"

namespace readonce::entropy {
namespace {

namespace asio = boost::asio;

// While it waits for a device, a reader checks this often whether it has been
// cancelled.
constexpr std::chrono::milliseconds kCancelCheck(100);

// /dev/hwrng cannot be polled, and Asio fails on it after the first read.
class BlockingReader final : public ByteReader {
 public:
  BlockingReader(File file, std::string path)
      : file_(std::move(file)), path_(std::move(path)) {}

  absl::StatusOr<size_t> Read(std::span<uint8_t> bytes,
                              Waiter& waiter) override {
    const ssize_t count = file_.Read(bytes);
    if (count < 0) return DeviceError(path_, errno);
    waiter.Yield();
    return count;
  }

 private:
  File file_;
  std::string path_;
};

class PolledReader final : public ByteReader {
 public:
  PolledReader(File file, std::string path)
      : stream_(context_, file.Release()), path_(std::move(path)) {}

  absl::StatusOr<size_t> Read(std::span<uint8_t> bytes,
                              Waiter& waiter) override {
    for (;;) {
      // Waiting comes first: a FIFO that has had no writer yet reads as ended.
      stream_.async_wait(asio::posix::stream_descriptor::wait_read,
                         [](const boost::system::error_code&) {});
      context_.restart();
      while (context_.run_for(kCancelCheck) == 0) {
        if (waiter.cancelled()) return absl::CancelledError("cancelled");
      }
      const ssize_t count =
          read(stream_.native_handle(), bytes.data(), bytes.size());
      if (count >= 0) {
        waiter.Yield();
        return count;
      }
      if (errno != EAGAIN && errno != EINTR) return DeviceError(path_, errno);
    }
  }

 private:
  asio::io_context context_;
  asio::posix::stream_descriptor stream_;
  std::string path_;
};

// A terminal would otherwise echo, translate and swallow certain bytes.
bool SetRawMode(int descriptor) {
  termios before{};
  if (tcgetattr(descriptor, &before) != 0) return false;
  termios raw = before;
  cfmakeraw(&raw);
  raw.c_iflag &= ~static_cast<tcflag_t>(IXOFF);
  raw.c_cflag |= CLOCAL | CREAD;
  // Whatever arrived in another mode is already mangled.
  const bool was_raw =
      ((raw.c_iflag ^ before.c_iflag) & ~static_cast<tcflag_t>(IXOFF)) == 0 &&
      raw.c_lflag == before.c_lflag;
  return tcsetattr(descriptor, TCSANOW, &raw) == 0 &&
         (was_raw || tcflush(descriptor, TCIFLUSH) == 0);
}

}  // namespace

absl::Status DeviceError(const std::string& path, int error) {
  const std::string cause = absl::StrCat(path, ": ", ErrorText(error));
  switch (error) {
    case EACCES:
    case EPERM:
      return absl::PermissionDeniedError(absl::StrCat(
          cause, "; grant read permission with 'sudo setfacl -m u:$USER:r ",
          path,
          "', or for good with a udev rule that sets its GROUP and MODE"));
    case ENODEV:
    case ENXIO:
      return absl::FailedPreconditionError(
          absl::StrCat(cause,
                       "; no generator is behind it: plug one in, or see "
                       "/sys/class/misc/hw_random/rng_available"));
    case ENOENT:
      return absl::FailedPreconditionError(
          absl::StrCat(cause, "; check the path, and that it is plugged in"));
    default:
      return absl::UnavailableError(cause);
  }
}

ReaderOr OpenDevice(const std::string& path) {
  const bool standard_input = path == "-";
  const std::string name = standard_input ? "standard input" : path;
  // Without O_NONBLOCK, a FIFO or a serial port may block in open() itself.
  File file(standard_input ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                           : open(path.c_str(), O_RDONLY | O_NONBLOCK |
                                                    O_NOCTTY | O_CLOEXEC));
  struct stat info {};
  if (!file.is_open() || fstat(file.descriptor(), &info) != 0) {
    return DeviceError(name, errno);
  }
  if (S_ISFIFO(info.st_mode) || S_ISSOCK(info.st_mode)) {
    return std::make_unique<PolledReader>(std::move(file), name);
  }
  if (!S_ISCHR(info.st_mode)) {
    return absl::FailedPreconditionError(absl::StrCat(
        name,
        " is not a FIFO or a character device, so its bytes could be "
        "read twice; give it as file:PATH"));
  }
  if (isatty(file.descriptor()) != 0) {
    if (standard_input) {
      return absl::InvalidArgumentError(
          "standard input is a terminal; pipe a generator into it");
    }
    if (!SetRawMode(file.descriptor())) return DeviceError(name, errno);
    return std::make_unique<PolledReader>(std::move(file), name);
  }
  fcntl(file.descriptor(), F_SETFL, 0);
  return std::make_unique<BlockingReader>(std::move(file), name);
}

}  // namespace readonce::entropy

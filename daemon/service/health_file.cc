#include "daemon/service/health_file.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <array>
#include <ctime>

#include "absl/strings/str_cat.h"
#include "entropy/file.h"

namespace readonce::service {

absl::Status UpdateHealthFile(const std::string& path, bool serving) {
  struct stat info {};
  if (lstat(path.c_str(), &info) == 0 &&
      (!S_ISREG(info.st_mode) || info.st_size > 0))
    return absl::InvalidArgumentError(
        absl::StrCat("--health-file ", path,
                     " is in use for something else; name a new file"));
  const entropy::File file(
      open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0644));
  // A time in 1970 says that it is not serving.
  const std::array<timespec, 2> long_ago{};
  if (file.is_open() &&
      futimens(file.descriptor(), serving ? nullptr : long_ago.data()) == 0)
    return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat("--health-file ", path, ": ", entropy::ErrorText(),
                   "; name a place that can be written"));
}

absl::Status CheckHealthFile(const std::string& path) {
  struct stat info {};
  if (stat(path.c_str(), &info) == 0 &&
      std::time(nullptr) - info.st_mtime <= 10 * kHealthFileInterval.count())
    return absl::OkStatus();
  return absl::UnknownError(absl::StrCat(
      "no daemon with a working source has touched ", path, " lately"));
}

}  // namespace readonce::service

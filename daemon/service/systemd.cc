#include "daemon/service/systemd.h"

#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "absl/strings/numbers.h"
#include "entropy/file.h"

namespace readonce::service {
namespace {

std::optional<int64_t> NumberInEnvironment(const char* name) {
  const char* const text = std::getenv(name);
  int64_t number = 0;
  if (text == nullptr || !absl::SimpleAtoi(text, &number)) return std::nullopt;
  return number;
}

}  // namespace

void NotifySystemd(const std::string& state) {
  const char* const variable = std::getenv("NOTIFY_SOCKET");
  std::string path = variable != nullptr ? variable : "";
  sockaddr_un name{};
  if (path.empty() || path.size() >= sizeof(name.sun_path)) return;
  // An @ stands for the NUL that begins an abstract socket's name.
  if (path[0] == '@') path[0] = '\0';
  name.sun_family = AF_UNIX;
  path.copy(name.sun_path, path.size());
  const entropy::File sender(socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0));
  // If this fails, systemd reports the silence.
  sendto(sender.descriptor(), state.data(), state.size(), MSG_NOSIGNAL,
         reinterpret_cast<const sockaddr*>(&name),
         offsetof(sockaddr_un, sun_path) + path.size());
}

std::optional<std::chrono::microseconds> WatchdogTimeout() {
  const int64_t timeout = NumberInEnvironment("WATCHDOG_USEC").value_or(0);
  // The variables may have been inherited from the process that is watched.
  if (timeout <= 0 ||
      NumberInEnvironment("WATCHDOG_PID").value_or(getpid()) != getpid())
    return std::nullopt;
  return std::chrono::microseconds(timeout);
}

}  // namespace readonce::service

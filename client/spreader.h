// Spreads calls over the addresses that a host name resolves to. gRPC's own
// round robin sends a new process's first call to whichever address connects
// first, which is always the same one. Thread-safe.
#ifndef READONCE_CLIENT_SPREADER_H_
#define READONCE_CLIENT_SPREADER_H_

#include <chrono>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

namespace grpc {
class Channel;
}

namespace readonce::client {

class Spreader {
 public:
  using Channel = std::shared_ptr<grpc::Channel>;
  // Makes a channel that uses the first working address in `list`. `authority`
  // is the name that they all go by.
  using Connect = std::function<Channel(const std::string& list,
                                        const std::string& authority)>;

  Spreader(const std::string& target, Connect connect);

  // Returns the channel for the next call. The addresses take turns, in a
  // random order. It is null unless the target names several machines.
  Channel Next();

 private:
  std::vector<std::string> Resolve() const;

  const Connect connect_;
  std::string authority_;  // Empty if the target is not a name to look up.
  std::mutex mutex_;
  std::chrono::steady_clock::time_point stale_at_;
  std::vector<std::string> addresses_;
  std::vector<Channel> channels_;
  size_t calls_ = 0;
};

}  // namespace readonce::client

#endif  // READONCE_CLIENT_SPREADER_H_

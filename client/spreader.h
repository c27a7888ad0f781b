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

// Spreads calls over the addresses of a name. gRPC's round robin sends a new
// process's first call to whichever connects first, which is always the same.
// Thread-safe.
class Spreader {
 public:
  using Channel = std::shared_ptr<grpc::Channel>;
  // A channel to the first that works of a list of addresses, which go by the
  // name `authority`.
  using Connect = std::function<Channel(const std::string& list,
                                        const std::string& authority)>;

  Spreader(const std::string& target, Connect connect);

  // The next in a random order. Null unless the target names several machines.
  Channel Next();

 private:
  std::vector<std::string> Resolve() const;

  const Connect connect_;
  std::string authority_;  // Empty if the target is no name to look up.
  std::mutex mutex_;
  std::chrono::steady_clock::time_point stale_at_;
  std::vector<std::string> addresses_;
  std::vector<Channel> channels_;
  size_t calls_ = 0;
};

}  // namespace readonce::client

#endif  // READONCE_CLIENT_SPREADER_H_

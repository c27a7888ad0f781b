// The C++ client, which gets samples from one or more readonced servers.
//
//   auto client = readonce::client::Client::Connect({"127.0.0.1:7411"});
//   auto stream = client.Subscribe(request);
//   for (readonce::v1::Sample sample; stream->Next(sample);) Use(sample);
//   if (!stream->status().ok()) ...
//
// Nothing here retries. A sample's value is correlated with how long it took,
// so replacing one that did not arrive would change the distribution.
#ifndef READONCE_CLIENT_CLIENT_H_
#define READONCE_CLIENT_CLIENT_H_

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "readonce/v1/sampler.pb.h"

namespace grpc {
class Channel;
}

namespace readonce::client {

// TLS settings. Each is the text of a PEM file.
struct Tls {
  std::string authority;  // Empty to trust the system's.
  // These are the client's own, for a server that requires mutual TLS.
  std::string certificate;
  std::string key;
};

// A stream of whole samples, in order: those sent in parts are joined.
// Destroying it cancels the subscription.
class SampleStream {
 public:
  virtual ~SampleStream() = default;

  // Waits for the stream to begin, and returns one header for each server.
  // Empty if it was refused; see status().
  virtual const std::vector<v1::Header>& Headers() = 0;

  // Waits for the next sample. False once the stream has ended.
  virtual bool Next(v1::Sample& sample) = 0;
  // Whether Next() would return a sample without waiting.
  virtual bool HasNext() const = 0;

  // Once the stream has ended, this is OK only if every sample arrived.
  // FailureOf() in daemon/catalog/failure.h gives an error's reason and field.
  virtual absl::Status status() const = 0;
  // Returns what the servers last reported, except that `samples` counts those
  // that Next() has returned.
  virtual v1::Stats stats() const = 0;

  // This is the only method that another thread may call.
  virtual void Cancel() = 0;
  // Has any receipt cover the samples so far. One from a server always does.
  virtual void FlushReceipt() {}
};

class Client {
 public:
  // Called inside Headers() and Next() while a server has nothing else to say.
  using OnProgress = std::function<void(const v1::Progress&)>;
  using OnReceipt = std::function<absl::Status(const std::string&)>;

  struct Server {
    std::string address;  // For error messages.
    std::shared_ptr<grpc::Channel> channel;
    // If it is set and gives a channel, that one serves the next call.
    std::function<std::shared_ptr<grpc::Channel>()> next_channel = nullptr;
  };

  // Each address is HOST:PORT or unix:PATH. Connects on first use. A name
  // with several addresses spreads the calls over them.
  static Client Connect(const std::vector<std::string>& addresses,
                        const std::optional<Tls>& tls = std::nullopt);
  // `servers` must not be empty.
  explicit Client(std::vector<Server> servers) : servers_(std::move(servers)) {}

  // With S servers, sample i comes from server i mod S. If one is lost, the
  // stream ends with its error at its first missing sample.
  std::unique_ptr<SampleStream> Subscribe(
      const v1::SubscribeRequest& request,
      OnProgress on_progress = nullptr) const;

  // The same for a request with `recording`, and one server. `on_receipt` gets
  // the receipt's next bytes, before the samples that they cover. An error ends
  // the stream.
  std::unique_ptr<SampleStream> Subscribe(const v1::SubscribeRequest& request,
                                          OnProgress on_progress,
                                          const OnReceipt& on_receipt) const;

  // These ask one server.
  absl::StatusOr<v1::EstimateResponse> Estimate(
      const v1::SubscribeRequest& request, size_t server = 0) const;
  absl::StatusOr<v1::SolveResponse> Solve(const v1::SubscribeRequest& request,
                                          size_t server = 0) const;
  absl::StatusOr<v1::ListModelsResponse> ListModels(size_t server = 0) const;
  absl::StatusOr<v1::GetStatusResponse> GetStatus(size_t server = 0) const;

  const std::vector<Server>& servers() const { return servers_; }

 private:
  std::vector<Server> servers_;
};

}  // namespace readonce::client

#endif  // READONCE_CLIENT_CLIENT_H_

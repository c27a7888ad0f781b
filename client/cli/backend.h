// One interface to the two places that the command line gets samples from: the
// library in this process, and servers.
#ifndef READONCE_CLIENT_CLI_BACKEND_H_
#define READONCE_CLIENT_CLI_BACKEND_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/client.h"
#include "readonce/v1/config.pb.h"

namespace readonce::cli {

using StreamOr = absl::StatusOr<std::unique_ptr<client::SampleStream>>;

class Backend {
 public:
  struct Report {
    std::string server;
    absl::StatusOr<v1::GetStatusResponse> status;
  };

  virtual ~Backend() = default;

  // `receipt` names a new file, or is empty.
  virtual StreamOr Subscribe(v1::SubscribeRequest request,
                             const std::string& receipt,
                             client::Client::OnProgress on_progress) const = 0;
  virtual absl::StatusOr<v1::EstimateResponse> Estimate(
      v1::SubscribeRequest request) const = 0;
  virtual absl::StatusOr<v1::SolveResponse> Solve(
      v1::SubscribeRequest request) const = 0;
  virtual absl::StatusOr<v1::ListModelsResponse> ListModels() const = 0;
  // Returns the status of each server, or that of this process once it has
  // tested its sources.
  virtual std::vector<Report> GetReports() const = 0;
};

absl::StatusOr<std::unique_ptr<Backend>> NewLocalBackend(
    const v1::Config& sources);

StreamOr ReplayReceipt(const std::string& path,
                       const client::Client::OnProgress& on_progress);

// `source` names one of the servers' sources, or is empty for any.
std::unique_ptr<Backend> NewRemoteBackend(
    const std::vector<std::string>& addresses,
    const std::optional<client::Tls>& tls, const std::string& source);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_BACKEND_H_

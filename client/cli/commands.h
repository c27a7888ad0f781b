// The commands. Each prints its results and returns its error for main to
// print.
#ifndef READONCE_CLIENT_CLI_COMMANDS_H_
#define READONCE_CLIENT_CLI_COMMANDS_H_

#include <cstdint>
#include <string>

#include "absl/status/status.h"
#include "client/cli/session.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::cli {

struct OutputOptions {
  std::string format;
  std::string path;
  bool no_caption = false;
  bool stats = false;
  bool quiet = false;
};

// ABORTED if whoever reads the output has gone. `last_line` gets what --stats
// prints after any error.
absl::Status RunSample(const v1::SubscribeRequest& request,
                       const Connection& connection,
                       const OutputOptions& output, std::string& last_line);

absl::Status RunEstimate(const v1::SubscribeRequest& request,
                         const Connection& connection, bool json);
absl::Status RunModels(const Connection& connection);
absl::Status RunSources(const Connection& connection);
absl::Status RunStatus(const Connection& connection, bool json);

// Tests `bytes` of a live source, or if that is 0 about a second's worth.
absl::Status RunCheck(const v1::Config& sources, uint64_t bytes);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_COMMANDS_H_

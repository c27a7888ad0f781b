// Reads the tables that belong to a request and not to its model.
#ifndef READONCE_CLIENT_CLI_FLAGS_REQUEST_TABLES_H_
#define READONCE_CLIENT_CLI_FLAGS_REQUEST_TABLES_H_

#include <string>

#include "client/cli/readers/input_reader.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::cli {

// The file has a header that names parameters, and a row for each sample.
absl::Status ReadEach(const std::string& path, InputReader& reader,
                      v1::SubscribeRequest& request);

// The file has a row for each state, and a column for each site. The request
// must have its model by now.
absl::Status ReadStates(const std::string& path, InputReader& reader,
                        v1::SubscribeRequest& request);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_FLAGS_REQUEST_TABLES_H_

// Handles the model flags whose field holds a message, such as a graph, a
// matrix, a polygon or a list of clamps.
#ifndef READONCE_CLIENT_CLI_FLAGS_MESSAGE_FLAGS_H_
#define READONCE_CLIENT_CLI_FLAGS_MESSAGE_FLAGS_H_

#include <string>

#include "absl/status/status.h"
#include "client/cli/readers/input_reader.h"

namespace readonce::cli {

// Returns what stands for the flag's value in --help, such as "FILE".
std::string MessageValueName(const catalog::Field& field);

// Sets the field from the flag's `text`. Depending on the field's type, that
// names a file or is the value itself.
absl::Status SetMessages(const catalog::Field& field, const std::string& text,
                         InputReader& reader,
                         google::protobuf::Message& message);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_FLAGS_MESSAGE_FLAGS_H_

#ifndef READONCE_CLIENT_CLI_FLAGS_MESSAGE_FLAGS_H_
#define READONCE_CLIENT_CLI_FLAGS_MESSAGE_FLAGS_H_

#include <string>

#include "absl/status/status.h"
#include "client/cli/readers/input_reader.h"

namespace readonce::cli {

// For the help of a flag whose field holds messages: what stands for its value.
std::string MessageValueName(const catalog::Field& field);

// From the flag's `text`, which names a file or is the value itself, as the
// field's type says.
absl::Status SetMessages(const catalog::Field& field, const std::string& text,
                         InputReader& reader,
                         google::protobuf::Message& message);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_FLAGS_MESSAGE_FLAGS_H_

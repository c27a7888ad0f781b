// Reads and writes messages in text format and as JSON, under any release of
// Protobuf from 3.21 on.
#ifndef READONCE_DAEMON_LIBRARY_MESSAGE_ENCODING_H_
#define READONCE_DAEMON_LIBRARY_MESSAGE_ENCODING_H_

#include <string>

#include "absl/status/statusor.h"
#include "google/protobuf/message.h"
#include "google/protobuf/text_format.h"

namespace readonce::library {

// Errors are INVALID_ARGUMENT. Those in text format begin "LINE:COLUMN: ".
absl::Status ParseText(
    const std::string& text, google::protobuf::Message& message,
    google::protobuf::TextFormat::ParseInfoTree* locations = nullptr);
absl::Status ParseJson(const std::string& json,
                       google::protobuf::Message& message);

// Returns the message as one line of JSON. Fields keep their .proto names, and
// are written even if they are 0.
std::string JsonOf(const google::protobuf::Message& message);

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_MESSAGE_ENCODING_H_

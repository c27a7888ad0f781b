// Sets a message's fields from values as users give them, for the command line
// and the C API alike. Ranges are left to the catalog.
#ifndef READONCE_DAEMON_LIBRARY_FIELD_VALUES_H_
#define READONCE_DAEMON_LIBRARY_FIELD_VALUES_H_

#include <span>
#include <string>

#include "absl/status/status.h"
#include "daemon/catalog/input_rules/parameters.h"

namespace readonce::library {

// Returns the message that has `field`: either `message` itself, or one
// directly within it, which is created if need be.
google::protobuf::Message& OwnerOf(const catalog::Field& field,
                                   google::protobuf::Message& message);

// Returns the message in `field`, to be filled in. If the field is repeated, it
// appends a new one.
google::protobuf::Message& NewMessage(const catalog::Field& field,
                                      google::protobuf::Message& owner);

absl::Status SetNumbers(const catalog::Field& field,
                        std::span<const double> numbers,
                        google::protobuf::Message& owner);

// Sets a field from text as it is typed after a flag: "sweep", "0.5", "20x20",
// or a vertex's name. If the field is a list of strings, the text is appended.
absl::Status SetText(const catalog::Field& field, const std::string& text,
                     google::protobuf::Message& owner);

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_FIELD_VALUES_H_

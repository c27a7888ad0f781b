// Sets a message's fields from values as users give them, for the command line
// and the C API alike. Ranges are left to the catalog.
#ifndef READONCE_DAEMON_LIBRARY_FIELD_VALUES_H_
#define READONCE_DAEMON_LIBRARY_FIELD_VALUES_H_

#include <span>
#include <string>

#include "absl/status/status.h"
#include "daemon/catalog/input_rules/parameters.h"

namespace readonce::library {

// `message`, or the one directly within it that has the field.
google::protobuf::Message& OwnerOf(const catalog::Field& field,
                                   google::protobuf::Message& message);

// Of a field that holds messages: its own, or one more if it is repeated.
google::protobuf::Message& NewMessage(const catalog::Field& field,
                                      google::protobuf::Message& owner);

absl::Status SetNumbers(const catalog::Field& field,
                        std::span<const double> numbers,
                        google::protobuf::Message& owner);

// As a flag is typed: "sweep", "0.5", "20x20", or for a vertex its name. A list
// of strings gains one.
absl::Status SetText(const catalog::Field& field, const std::string& text,
                     google::protobuf::Message& owner);

}  // namespace readonce::library

#endif  // READONCE_DAEMON_LIBRARY_FIELD_VALUES_H_

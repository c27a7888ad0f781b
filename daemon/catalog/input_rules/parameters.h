// What can be read off the messages in models.proto by reflection.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_PARAMETERS_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_PARAMETERS_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "google/protobuf/message.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

using Field = google::protobuf::FieldDescriptor;

// With enough digits to tell it from any other double, such as a limit.
std::string InFull(double number);

// The field's name with dashes, as a model is called.
std::string DashedName(const Field& field);
// The same for a model's message.
std::string DashedName(const google::protobuf::Descriptor& model);

// One field of v1::Model for each kind of model.
std::vector<const Field*> ModelKinds();
// Null if there is none.
const Field* FindModelKind(const std::string& name);
const Field* KindOf(const v1::Model& model);

// The fields that users set, with those of a flattened message in its place,
// and a graph's options after it.
std::vector<const Field*> ParametersOf(
    const google::protobuf::Descriptor& type);

// The field that takes this list with its labels or its shape, or null.
const Field* TableFor(const Field& list);

// Whether the field holds a model's message, as a hybrid's parts do.
bool IsModel(const Field& field);

const v1::Manual& ManualOf(const Field& kind);
const v1::Parameter& ParameterOf(const Field& field);

// The strings that the field allows, or none if it is not a choice. A point
// process's methods come from their table, and the rest from the annotation.
std::vector<std::string> ChoicesOf(const Field& field);

// Such as "from 0 to 1". Empty if the field has no range.
std::string DescribeRange(const Field& field);

// The numbers in a numeric field, or none if it is unset.
std::vector<double> NumbersIn(const google::protobuf::Message& message,
                              const Field& field);

// Holds every field against its annotation, at any depth, and refuses fields
// that this release does not know. The error names the field and its range.
// It passes over the field `except`.
absl::Status CheckParameters(const google::protobuf::Message& message,
                             const Field* except = nullptr);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_PARAMETERS_H_

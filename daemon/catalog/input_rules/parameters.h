// Lists the models and their parameters, and checks values against their
// ranges. It is all read by reflection from the annotations in models.proto.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_PARAMETERS_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_PARAMETERS_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "google/protobuf/message.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

using Field = google::protobuf::FieldDescriptor;

// Formats a number with enough digits to tell it from any other double, such as
// a limit that it just exceeds.
std::string InFull(double number);

// Returns the field's name with dashes for underscores, as users write a
// model's name.
std::string DashedName(const Field& field);
// The same for a model's message.
std::string DashedName(const google::protobuf::Descriptor& model);

// Returns the fields of v1::Model, one for each kind of model.
std::vector<const Field*> ModelKinds();
// Returns their names, as users write them.
std::vector<std::string> ModelNames();
// These two return null if there is no such kind, or if none is set.
const Field* FindModelKind(const std::string& name);
const Field* KindOf(const v1::Model& model);

// Returns the fields that users set. A flattened message is replaced by its own
// fields, and a graph is followed by its options.
std::vector<const Field*> ParametersOf(
    const google::protobuf::Descriptor& type);

// A list of numbers may have a companion field, NAME_table, which takes it with
// labels or a shape. Returns that field, or null.
const Field* TableFor(const Field& list);

// A switch may have a companion field, NAME_axes, which takes one for each side
// of a grid. Returns that field, or null.
const Field* AxesFor(const Field& field);

// Whether the field holds a model's message, as a hybrid's parts do.
bool IsModel(const Field& field);

const v1::Manual& ManualOf(const Field& kind);
const v1::Parameter& ParameterOf(const Field& field);

// The strings that the field allows, or none if it is not a choice. A point
// process's methods come from their table, and the rest from the annotation.
std::vector<std::string> ChoicesOf(const Field& field);

// Describes the values that a field takes, as in "a finite number from 0 to 1".
// The text is empty if the field has no range.
std::string DescribeRange(const Field& field);

// The numbers in a numeric field, or none if it is unset.
std::vector<double> NumbersIn(const google::protobuf::Message& message,
                              const Field& field);

// Checks every field but `except` against its annotation, at any depth, and
// refuses fields that this release does not know. The error names the field and
// its range.
absl::Status CheckParameters(const google::protobuf::Message& message,
                             const Field* except = nullptr);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_PARAMETERS_H_

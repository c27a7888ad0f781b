// Derives a model's flags from its message by reflection, and builds the model
// from their values.
#ifndef READONCE_CLIENT_CLI_FLAGS_MODEL_FLAGS_H_
#define READONCE_CLIENT_CLI_FLAGS_MODEL_FLAGS_H_

#include <map>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/readers/input_reader.h"
#include "readonce/v1/models.pb.h"

namespace readonce::cli {

// This is the value name of a switch that may be given for each side of a grid.
inline constexpr const char* kByAxis = "[0,1]";

struct ModelFlag {
  std::string name;        // Without its dashes.
  std::string value_name;  // Empty for a switch.
  std::string help;
};

std::vector<ModelFlag> FlagsOf(const catalog::Field& kind);

// Builds the model in the file `spec`, if one is named, and overrides its
// fields by `flags`, which maps a flag's name to its value. `kind` may be null
// if there is a spec.
absl::StatusOr<v1::Model> BuildModel(
    const catalog::Field* kind, const std::string& spec,
    const std::map<std::string, std::string>& flags, InputReader& reader);

// Returns the model's name and numeric parameters, as a picture's caption.
std::string Caption(const v1::Model& model);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_FLAGS_MODEL_FLAGS_H_

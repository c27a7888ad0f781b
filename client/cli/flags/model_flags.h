// A model's flags, which follow from its message by reflection.
#ifndef READONCE_CLIENT_CLI_FLAGS_MODEL_FLAGS_H_
#define READONCE_CLIENT_CLI_FLAGS_MODEL_FLAGS_H_

#include <map>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/readers/input_reader.h"
#include "readonce/v1/models.pb.h"

namespace readonce::cli {

struct ModelFlag {
  std::string name;        // Without its dashes.
  std::string value_name;  // Empty for a switch.
  std::string help;
};

std::vector<ModelFlag> FlagsOf(const catalog::Field& kind);

// The model in the file `spec`, if one is named, overridden by `flags`, which
// are by name. `kind` may be null if there is a spec.
absl::StatusOr<v1::Model> BuildModel(
    const catalog::Field* kind, const std::string& spec,
    const std::map<std::string, std::string>& flags, InputReader& reader);

// The name and the numeric parameters, for under a picture.
std::string Caption(const v1::Model& model);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_FLAGS_MODEL_FLAGS_H_

// A Subject tells writers and pictures what a stream's samples are samples of:
// the model, its layout and a caption.
#ifndef READONCE_CLIENT_CLI_PICTURES_SUBJECT_H_
#define READONCE_CLIENT_CLI_PICTURES_SUBJECT_H_

#include <string>

#include "client/cli/readers/maps/map_data.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::cli {

struct Subject {
  // The model is used only to fetch the inputs that the layout's drawing names.
  // It may be empty, except for a picture or with `spells_names`.
  const v1::Model& model;
  const v1::Layout& layout;
  std::string caption;  // The model's name and its numbers.
  std::string source;   // For the metadata: the source and the version.
  bool replay = false;
  // Whether a picture shows its caption, and each panel's remark.
  bool captioned = true;
  ReferenceSystem system = {};
  bool spells_names = false;  // The flag --names.
};

inline const google::protobuf::RepeatedField<double>& Coordinates(
    const v1::Sample& sample, uint32_t axis) {
  return axis == 0 ? sample.x() : (axis == 1 ? sample.y() : sample.z());
}

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_SUBJECT_H_

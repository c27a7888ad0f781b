// Brings a model's window, intensities and given points onto one plane.
#ifndef READONCE_CLIENT_CLI_MAPS_PLACEMENT_H_
#define READONCE_CLIENT_CLI_MAPS_PLACEMENT_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/input/input_file.h"
#include "client/cli/maps/reprojection.h"

namespace readonce::cli {

// Where the samples lie on the earth.
struct Placement {
  ReferenceSystem system;  // Of the coordinates that are written.
  // From the plane that is sampled, if that is another.
  std::optional<Transform> to_system = std::nullopt;
};

// They point into the model, and are null or empty where it has none.
struct MapInputs {
  template <typename Input>
  struct Placed {
    Input* input = nullptr;
    ReferenceSystem system;
  };

  Placed<v1::Polygon> polygon;
  std::vector<Placed<v1::Raster>> rasters;
  v1::Matrix* given = nullptr;  // In the coordinates that are written.
  bool has_box = false;         // From `window` or `origin`.
};

// With `project`, the plane is in metres, with no distortion at its centre.
absl::StatusOr<Placement> Place(MapInputs inputs, bool project,
                                Remarks& remarks);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_MAPS_PLACEMENT_H_

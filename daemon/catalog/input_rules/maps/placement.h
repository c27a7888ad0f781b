// Brings a model's window, intensities and given points onto one plane.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_PLACEMENT_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_PLACEMENT_H_

#include <optional>

#include "absl/status/statusor.h"
#include "daemon/catalog/input_rules/maps/reprojection.h"
#include "daemon/catalog/input_rules/remarks.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

// Where the samples lie on the earth.
struct Placement {
  ReferenceSystem
      system;  // That of the window, in which points are handed back.
  // From the plane that is sampled, if that is another.
  std::optional<Transform> to_system = std::nullopt;
  // The polygon, or the first raster's outline, in `system`. A box has none.
  v1::Polygon window = {};
};

// The system of an input, beside one that names `other`. If it names none it is
// taken to be in that, unless it looks like degrees and those are not.
ReferenceSystem SystemBeside(const v1::Polygon& input,
                             const ReferenceSystem& other);

// Whether any of its inputs names a reference system.
bool NamesSystems(v1::Model& model);

// `model` has been through Normalize(), and afterwards names no system. With
// `project`, the plane is in metres, with no distortion at its centre.
absl::StatusOr<Placement> PlaceOnPlane(v1::Model& model, bool project,
                                       const Projector& projector,
                                       Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_PLACEMENT_H_

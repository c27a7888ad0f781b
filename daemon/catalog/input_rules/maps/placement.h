// Brings a model's window, intensities and given points onto one plane.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_PLACEMENT_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_PLACEMENT_H_

#include <optional>

#include "absl/status/statusor.h"
#include "daemon/catalog/input_rules/maps/reprojection.h"
#include "daemon/catalog/input_rules/remarks.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::catalog {

// Where the samples lie on the earth.
struct Placement {
  // The window's reference system, in which points are handed back.
  ReferenceSystem system;
  // Converts points from the sampling plane to `system`, if the two differ.
  std::optional<Transform> to_system = std::nullopt;
  // The polygon, or else the first raster's outline, in `system`. It is empty
  // if the window is a box.
  v1::Polygon window = {};
  // A receipt keeps this, from which PlacementIn() gives `system` and
  // `to_system` again.
  v1::Recording recording = {};
};

// Returns the placement that a receipt's run had, with no window.
absl::StatusOr<Placement> PlacementIn(const v1::Recording& recording,
                                      const Projector& projector);

// Returns the reference system of `input`, given that another input is in
// `other`. An input that names none is taken to be in `other` too, unless it
// looks like degrees and `other` is not; then it is taken to be in WGS 84.
ReferenceSystem SystemBeside(const v1::Polygon& input,
                             const ReferenceSystem& other);

// Whether any of the model's inputs names a reference system.
bool NamesSystems(v1::Model& model);

// Converts all the model's map inputs to one plane. `model` must have been
// through Normalize(), and afterwards names no reference system. With
// `project`, the plane is in metres, with no distortion at the window's centre.
absl::StatusOr<Placement> PlaceOnPlane(v1::Model& model, bool project,
                                       const Projector& projector,
                                       Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_PLACEMENT_H_

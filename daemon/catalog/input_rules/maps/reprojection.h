// Moves polygons, rasters and points from one reference system to another. The
// library links no PROJ, so each front end lends it one, as a Projector.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_REPROJECTION_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_REPROJECTION_H_

#include <functional>
#include <optional>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "daemon/catalog/input_rules/maps/geometry.h"

namespace readonce::catalog {

using v1::ReferenceSystem;

inline bool IsKnown(const ReferenceSystem& system) {
  return !system.definition().empty();
}
ReferenceSystem Wgs84();

struct Projector {
  // A Move converts coordinates in place. A point that cannot be converted
  // becomes infinite.
  using Move =
      std::function<absl::Status(absl::Span<double> x, absl::Span<double> y)>;

  // Returns the Move between two systems. It is null if the front end cannot
  // convert coordinates.
  std::function<absl::StatusOr<Move>(const ReferenceSystem& from,
                                     const ReferenceSystem& to)>
      between = nullptr;
  // Repairs a part that crosses itself after conversion. If this is null, such
  // a part is refused.
  std::function<absl::StatusOr<v1::Polygon>(const v1::Polygon::Part&)> repair =
      nullptr;
};

// Converts coordinates from one reference system to another.
class Transform {
 public:
  // The longitudes that the transform gives lie within 180 degrees of `middle`.
  static absl::StatusOr<Transform> Between(const Projector& projector,
                                           const ReferenceSystem& from,
                                           const ReferenceSystem& to,
                                           double middle = 0);

  // Converts in place. A point that cannot be converted becomes infinite, and
  // is an error.
  absl::Status Apply(absl::Span<double> x, absl::Span<double> y) const;
  // Does the same to a message that has lists of x and y.
  template <typename Points>
  absl::Status Apply(Points& points) const {
    const auto size =
        static_cast<size_t>(std::min(points.x_size(), points.y_size()));
    return Apply({points.mutable_x()->mutable_data(), size},
                 {points.mutable_y()->mutable_data(), size});
  }
  // Does the same, but a point that cannot be converted is not an error.
  absl::Status ApplyWherePossible(absl::Span<double> x,
                                  absl::Span<double> y) const;

 private:
  Projector::Move move_;
  std::optional<double> middle_;
};

// Whether the corners of `box`, given in `one`, have different coordinates in
// `other`. Comparing definitions is not enough, since one system may have many.
// It is false if either system is unknown.
bool AreDifferent(const Projector& projector, const ReferenceSystem& one,
                  const ReferenceSystem& other, const Box& box);

// Converts the polygon in place. An edge that is straight in `from` is curved
// in `to`, so it gains vertices.
absl::Status Reproject(const Projector& projector, const ReferenceSystem& from,
                       const ReferenceSystem& to, v1::Polygon& polygon);

// Replaces `raster`, which must have an extent, by a finer grid over `box` in
// the system `to`. Each new cell takes the value at its centre. A cell with a
// corner where the intensity is 0 or missing gets no points.
absl::Status Resample(const Projector& projector, const ReferenceSystem& from,
                      const ReferenceSystem& to, const Box& box,
                      v1::Raster& raster);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_REPROJECTION_H_

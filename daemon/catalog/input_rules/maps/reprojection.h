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
  // It changes the coordinates in place. A place with no image becomes
  // infinite.
  using Move =
      std::function<absl::Status(absl::Span<double> x, absl::Span<double> y)>;

  // Null if nothing can be converted.
  std::function<absl::StatusOr<Move>(const ReferenceSystem& from,
                                     const ReferenceSystem& to)>
      between = nullptr;
  // It mends a part that has come to cross itself. With none, that is refused.
  std::function<absl::StatusOr<v1::Polygon>(const v1::Polygon::Part&)> repair =
      nullptr;
};

class Transform {
 public:
  // Longitudes that it gives lie within 180 of `middle`.
  static absl::StatusOr<Transform> Between(const Projector& projector,
                                           const ReferenceSystem& from,
                                           const ReferenceSystem& to,
                                           double middle = 0);

  // A place that has no image is an error, and becomes infinite.
  absl::Status Apply(absl::Span<double> x, absl::Span<double> y) const;
  // To a message that has lists of x and y.
  template <typename Points>
  absl::Status Apply(Points& points) const {
    const auto size =
        static_cast<size_t>(std::min(points.x_size(), points.y_size()));
    return Apply({points.mutable_x()->mutable_data(), size},
                 {points.mutable_y()->mutable_data(), size});
  }
  // The same, but a place that has no image is no error.
  absl::Status ApplyWherePossible(absl::Span<double> x,
                                  absl::Span<double> y) const;

 private:
  Projector::Move move_;
  std::optional<double> middle_;
};

// Whether the places of `box`, in `one`, have other coordinates in `other`. One
// system may have many definitions. It is false if either is not known.
bool AreDifferent(const Projector& projector, const ReferenceSystem& one,
                  const ReferenceSystem& other, const Box& box);

// An edge that is straight in `from` is curved in `to`, so it gains vertices.
absl::Status Reproject(const Projector& projector, const ReferenceSystem& from,
                       const ReferenceSystem& to, v1::Polygon& polygon);

// To a finer grid over `box`, whose cells each take the value at their centre.
// One that touches a cell with no points gets none either. `raster` has an
// extent.
absl::Status Resample(const Projector& projector, const ReferenceSystem& from,
                      const ReferenceSystem& to, const Box& box,
                      v1::Raster& raster);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_MAPS_REPROJECTION_H_

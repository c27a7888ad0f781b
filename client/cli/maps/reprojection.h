// From one reference system to another. GDAL has been loaded.
#ifndef READONCE_CLIENT_CLI_MAPS_REPROJECTION_H_
#define READONCE_CLIENT_CLI_MAPS_REPROJECTION_H_

#include <memory>
#include <optional>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "client/cli/maps/map_data.h"

namespace readonce::cli {

class Transform {
 public:
  // Longitudes that it gives lie within 180 of `middle`.
  static absl::StatusOr<Transform> Between(const ReferenceSystem& from,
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

 private:
  std::shared_ptr<void> handle_;
  std::optional<double> middle_;
};

// False if either is not known.
bool AreDifferent(const ReferenceSystem& one, const ReferenceSystem& other);

// An edge that is straight in `from` is curved in `to`, so it gains vertices.
absl::Status Reproject(const ReferenceSystem& from, const ReferenceSystem& to,
                       v1::Polygon& polygon);

// To a finer grid over `box`, whose cells each take the value at their centre.
// One that touches a cell with no points gets none either. `raster` has an
// extent.
absl::Status Resample(const ReferenceSystem& from, const ReferenceSystem& to,
                      const models::Box& box, v1::Raster& raster);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_MAPS_REPROJECTION_H_

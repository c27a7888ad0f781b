// Checks the fields that say where a point process lives (its box, polygon and
// intensity), and converts them to the shape of a region.
#ifndef READONCE_DAEMON_CATALOG_POINTS_WINDOW_INPUT_H_
#define READONCE_DAEMON_CATALOG_POINTS_WINDOW_INPUT_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/models/regions/region.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

// The fields of a v1::Domain, or of a model that has them as its own.
struct WindowFields {
  template <typename Message>
  explicit WindowFields(const Message& message)
      : sides(message.window().begin(), message.window().end()),
        origin(message.origin().begin(), message.origin().end()),
        periodic(message.periodic()),
        polygon(message.has_polygon() ? &message.polygon() : nullptr),
        intensity(message.has_intensity() ? &message.intensity() : nullptr),
        expand(message.expand()) {}

  std::vector<double> sides;
  std::vector<double> origin;
  bool periodic;
  const v1::Polygon* polygon;
  const v1::Raster* intensity;
  double expand;
};

struct Window {
  // The window that the user asked for.
  models::Region::Shape shown;
  // The region that is sampled. It is the same as `shown`, except that `expand`
  // makes it a larger box.
  models::Region::Shape sampled;
  std::vector<std::string> warnings;
};

// Errors are INVALID_ARGUMENT.
absl::StatusOr<Window> CheckWindow(const WindowFields& fields);

// Whether the box lies within the range of longitudes and latitudes, and well
// away from the origin for its size.
bool LooksLikeDegrees(const Box& box);

// Checks and converts a raster. One with no extent of its own is stretched over
// `window`. Unless it `has_factors`, its values may be negative, and a gap
// stays NaN.
absl::StatusOr<models::Raster> CheckRaster(const std::string& field,
                                           const v1::Raster& message,
                                           const Box& window,
                                           bool has_factors = true);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_WINDOW_INPUT_H_

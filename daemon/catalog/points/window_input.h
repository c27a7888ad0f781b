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
  models::Region::Shape shown;
  // The same, unless it is expanded.
  models::Region::Shape sampled;
  std::vector<std::string> warnings;
};

// Errors are INVALID_ARGUMENT.
absl::StatusOr<Window> CheckWindow(const WindowFields& fields);

// Small numbers well away from the origin.
bool LooksLikeDegrees(const Box& box);

// With no extent of its own, it is stretched over `window`.
absl::StatusOr<models::Raster> CheckRaster(const std::string& field,
                                           const v1::Raster& message,
                                           const Box& window);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_WINDOW_INPUT_H_

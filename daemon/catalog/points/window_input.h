#ifndef READONCE_DAEMON_CATALOG_POINTS_WINDOW_INPUT_H_
#define READONCE_DAEMON_CATALOG_POINTS_WINDOW_INPUT_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/models/regions/region.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

// The fields that all point processes have for their window.
struct WindowFields {
  template <typename Message>
  explicit WindowFields(const Message& message)
      : sides(message.window().begin(), message.window().end()),
        periodic(message.periodic()),
        polygon(message.has_polygon() ? &message.polygon() : nullptr),
        intensity(message.has_intensity() ? &message.intensity() : nullptr),
        expand(message.expand()) {}

  std::vector<double> sides;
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

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_WINDOW_INPUT_H_

#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_INPUT_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_INPUT_H_

#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "daemon/catalog/points/window_input.h"

namespace readonce::catalog {

// The fields that all point processes have, checked.
struct PointInput {
  Window window;
  std::shared_ptr<const models::Region> region;  // What is sampled.
  std::optional<double> beta;
  std::optional<uint32_t> points;
  bool expanded = false;
  std::string method;
};

// Errors are INVALID_ARGUMENT.
absl::StatusOr<PointInput> CheckPointInput(const WindowFields& window,
                                           std::optional<double> beta,
                                           std::optional<uint32_t> points,
                                           const std::string& method);

template <typename Message>
absl::StatusOr<PointInput> CheckPointInput(const Message& message) {
  return CheckPointInput(
      WindowFields(message),
      message.has_beta() ? std::optional(message.beta()) : std::nullopt,
      message.has_points() ? std::optional(message.points()) : std::nullopt,
      message.method());
}

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_INPUT_H_

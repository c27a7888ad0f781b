#include "daemon/catalog/points/point_input.h"

#include "daemon/catalog/failure.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

absl::StatusOr<PointInput> CheckPointInput(const WindowFields& window,
                                           std::optional<double> beta,
                                           std::optional<uint32_t> points,
                                           const std::string& method) {
  PointInput input{{}, nullptr, beta, points, window.expand > 0, method};
  RO_ASSIGN_OR_RETURN(input.window, CheckWindow(window));
  if (!beta && !points) {
    return Invalid(
        "beta",
        "`beta` is required: a finite number of at least 0; or give `points`");
  }
  if (input.expanded && !beta)
    return Invalid(
        "beta", "with `expand` the law depends on beta, so `beta` is required");
  input.region = std::make_shared<models::Region>(input.window.sampled);
  if (input.region->mass() == 0) {
    return Invalid(
        window.intensity != nullptr ? "intensity" : "window",
        "the window has no area, or the intensity is 0 or missing all over it; "
        "do their coordinates agree?");
  }
  return input;
}

}  // namespace readonce::catalog

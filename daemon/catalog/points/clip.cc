#include "daemon/catalog/points/clip.h"

#include <utility>

#include "daemon/catalog/points/point_encoding.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

class Clipped final : public Planner {
 public:
  Clipped(std::unique_ptr<Planner> whole, models::Region::Shape window)
      : whole_(std::move(whole)), window_(std::move(window)) {}

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override {
    RO_ASSIGN_OR_RETURN(Plan plan, whole_->Prepare(options, waiter));
    plan.clip = window_;
    return plan;
  }

 private:
  const std::unique_ptr<Planner> whole_;
  const models::Region::Shape window_;
};

}  // namespace

void Clip(const models::Region::Shape& window, v1::Sample& sample) {
  const auto axes = AxesOf(sample);
  int kept = 0;
  for (int i = 0; i < sample.x_size(); ++i) {
    bool inside = window.polygon == nullptr ||
                  window.polygon->Contains(sample.x(i), sample.y(i));
    for (int axis = 0; axis < window.dimensions; ++axis) {
      const double at = (*axes[axis])[kept] = (*axes[axis])[i];
      inside =
          inside && at >= window.box.low[axis] && at <= window.box.high[axis];
    }
    if (!sample.mark().empty()) sample.set_mark(kept, sample.mark(i));
    kept += inside ? 1 : 0;
  }
  for (int axis = 0; axis < window.dimensions; ++axis)
    axes[axis]->Truncate(kept);
  if (!sample.mark().empty()) sample.mutable_mark()->Truncate(kept);
}

std::unique_ptr<Planner> NewClipped(std::unique_ptr<Planner> whole,
                                    models::Region::Shape window) {
  return std::make_unique<Clipped>(std::move(whole), std::move(window));
}

}  // namespace readonce::catalog

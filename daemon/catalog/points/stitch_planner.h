#ifndef READONCE_DAEMON_CATALOG_POINTS_STITCH_PLANNER_H_
#define READONCE_DAEMON_CATALOG_POINTS_STITCH_PLANNER_H_

#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "daemon/catalog/method.h"
#include "daemon/catalog/plan.h"
#include "daemon/models/points/stitch/forecast.h"
#include "daemon/models/points/stitch/pieces.h"

namespace readonce::catalog {

// Plans for stitching. It needs no pilot to be exact, only to foresee its cost,
// so a cheap request gets none.
class StitchPlanner final : public Planner {
 public:
  // `advice` says what to change if it is too dear.
  StitchPlanner(const models::PointProcess& process, const std::string& advice);

  // By the formula alone.
  const models::StitchCost& guess() const { return guess_; }

  absl::StatusOr<Plan> Prepare(const PlanOptions& options,
                               entropy::Waiter& waiter) override;

 private:
  struct Forecast {
    models::StitchCost cost;
    double seconds = 0;
    uint32_t samples = 0;  // That the pilot finished.
  };

  absl::StatusOr<Forecast> Foresee(const PlanOptions& options,
                                   entropy::Waiter& waiter);
  // From a pilot whose allowance grows with `stage`. It is remembered.
  absl::StatusOr<Forecast> Pilot(size_t stage, entropy::Waiter& waiter);

  const std::shared_ptr<const models::Pieces> pieces_;
  const std::shared_ptr<const Method> method_;
  const models::StitchCost guess_;
  std::mutex mutex_;
  std::vector<Forecast> stages_;
};

// Such as "3 hours", for work in the budget's units.
std::string TimeOfWork(double work);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_STITCH_PLANNER_H_

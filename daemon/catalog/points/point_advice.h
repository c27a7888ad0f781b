#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_ADVICE_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_ADVICE_H_

#include <memory>

#include "daemon/catalog/plan.h"
#include "daemon/catalog/points/point_choice.h"

namespace readonce::catalog {

// NewPointChoice(), whose refusals go on to say what would work: the other
// method, or a beta, the budget, and if the region is `resizable`, a window. A
// pilot confirms the beta and the window first.
std::unique_ptr<Planner> NewAdvisedChoice(const models::PointProcess& process,
                                          const PointMethods& methods,
                                          bool resizable);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_ADVICE_H_

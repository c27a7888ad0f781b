// Conditions a point process on its number of points, by rejecting the samples
// that have another number. count_search.h chooses the beta to draw at.
#ifndef READONCE_DAEMON_CATALOG_POINTS_WITH_COUNT_H_
#define READONCE_DAEMON_CATALOG_POINTS_WITH_COUNT_H_

#include <memory>

#include "daemon/catalog/plan.h"
#include "daemon/catalog/points/count_search.h"

namespace readonce::catalog {

std::unique_ptr<Planner> NewWithCount(CountProblem problem);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_WITH_COUNT_H_

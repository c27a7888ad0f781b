// The chooser for a point process, with refusals that go on to say what would
// work: another method, a lower beta, a smaller window or a larger budget. A
// pilot confirms each of the first three before it is proposed.
#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_ADVICE_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_ADVICE_H_

#include <memory>

#include "daemon/catalog/plan.h"
#include "daemon/catalog/points/point_methods.h"

namespace readonce::catalog {

// With `is_named` the request names its method. With `expanded` the process's
// window is not the user's, so no other is proposed.
std::unique_ptr<Planner> NewAdvisedChooser(const PointProblem& problem,
                                           const OpenMethods& methods,
                                           bool is_named, bool expanded);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_ADVICE_H_

// The sufficient statistics of a point process: the count of each type, the
// sums of any covariates, and the interaction's own.
#ifndef READONCE_DAEMON_CATALOG_POINTS_POINT_STATISTICS_H_
#define READONCE_DAEMON_CATALOG_POINTS_POINT_STATISTICS_H_

#include "daemon/catalog/points/point_input.h"
#include "daemon/catalog/statistics.h"

namespace readonce::catalog {

// `layout` names the types, or the strata, which count as types here.
std::function<Statistics()> PointStatistics(const PointInput& input,
                                            const v1::Layout& layout);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_POINT_STATISTICS_H_

// The sweep's forecast, which also serves other chains that behave like it.
#ifndef READONCE_DAEMON_CATALOG_POINTS_METHODS_SWEEP_H_
#define READONCE_DAEMON_CATALOG_POINTS_METHODS_SWEEP_H_

#include "daemon/catalog/points/point_methods.h"

namespace readonce::catalog {

// What the sweep would cost if each of its steps were `factor` times as dear.
Forecast ForecastSweeps(const models::PointProcess& process,
                        const PlanOptions& options, double factor);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_METHODS_SWEEP_H_

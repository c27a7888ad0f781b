// Formats the daemon's status as metrics, in Prometheus's text format.
#ifndef READONCE_DAEMON_SERVICE_METRICS_H_
#define READONCE_DAEMON_SERVICE_METRICS_H_

#include <string>

#include "readonce/v1/sampler.pb.h"

namespace readonce::service {

inline constexpr const char* kMetricsType =
    "text/plain; version=0.0.4; charset=utf-8";

std::string MetricsText(const v1::GetStatusResponse& status);

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_METRICS_H_

// The calls of gRPC's standard health and reflection services. gRPC's own
// implementations are not used, since they would take requests of any size.
#ifndef READONCE_DAEMON_SERVICE_STANDARD_CALLS_H_
#define READONCE_DAEMON_SERVICE_STANDARD_CALLS_H_

#include <atomic>
#include <memory>
#include <string>
#include <utility>

#include "daemon/service/call.h"
#include "daemon/service/reflection.h"
#include "daemon/workers/scheduler.h"
#include "grpc/health/v1/health.pb.h"

namespace readonce::service {

using HealthRequest = grpc::health::v1::HealthCheckRequest;
using HealthResponse = grpc::health::v1::HealthCheckResponse;

inline HealthResponse HealthOf(const std::string& service, bool serving) {
  HealthResponse response;
  if (service.empty() || service == "readonce.v1.Sampler" ||
      service == "liveness") {
    response.set_status(serving || service == "liveness"
                            ? HealthResponse::SERVING
                            : HealthResponse::NOT_SERVING);
  } else {
    response.set_status(HealthResponse::SERVICE_UNKNOWN);
  }
  return response;
}

// Serves Health/Watch. It sends the status at once, and then polls it and sends
// each change.
class WatchCall final : public Call {
 public:
  WatchCall(Setting setting, const std::atomic<bool>& serving,
            workers::Scheduler& scheduler)
      : Call(setting), serving_(serving), scheduler_(scheduler) {}

 private:
  static constexpr std::chrono::milliseconds kInterval{200};

  void OnRequest(const std::string& bytes,
                 workers::Quota::Share /*held*/) override {
    HealthRequest request;
    if (!Parse(bytes, request)) return;
    constexpr size_t kLongerThanAnyName = 64;
    service_ = request.service().substr(0, kLongerThanAnyName);
    OnWritten();
  }

  void OnWritten() override {
    const HealthResponse now = HealthOf(service_, serving_);
    if (std::exchange(last_, now.status()) != now.status()) return Write(now);
    if (const auto status = aborted()) return End(*status);
    scheduler_.PostAfter(kInterval,
                         [this, self = shared_from_this()] { OnWritten(); });
  }

  const std::atomic<bool>& serving_;
  workers::Scheduler& scheduler_;
  std::string service_;
  HealthResponse::ServingStatus last_ = HealthResponse::UNKNOWN;
};

class ReflectionCall final : public Call {
 public:
  using Call::Call;

 private:
  void OnRequest(const std::string& bytes,
                 workers::Quota::Share held) override {
    held_ = std::move(held);  // The answer repeats the request.
    grpc::reflection::v1alpha::ServerReflectionRequest request;
    if (Parse(bytes, request)) Write(Reflect(request));
  }

  void OnWritten() override {
    held_ = nullptr;
    ReadRequest();
  }
  void OnNoMoreRequests() override { End(absl::OkStatus()); }

  workers::Quota::Share held_;
};

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_STANDARD_CALLS_H_

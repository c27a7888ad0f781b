// A Policy says what a request may ask for: it holds the limits and the named
// models. Once in use it never changes; a reload makes a new one.
#ifndef READONCE_DAEMON_WORKERS_POLICY_H_
#define READONCE_DAEMON_WORKERS_POLICY_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/catalog/failure.h"
#include "daemon/workers/model_cache.h"
#include "entropy/driver.h"
#include "readonce/v1/config.pb.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::workers {

class Policy {
 public:
  struct Named {
    v1::NamedModel entry;
    std::shared_ptr<CheckedModel> model;
  };

  // Checks the limits and the named models in `config`. Errors are
  // INVALID_ARGUMENT.
  static absl::StatusOr<Policy> Check(const v1::Config& config);
  // These serve a caller that wants to say where in a file an error is.
  static absl::Status CheckLimits(const v1::Limits& limits);
  static absl::StatusOr<Named> CheckNamed(const v1::Config& config, int index);

  // Takes over those of `earlier`'s named models that are unchanged, with their
  // pilot runs.
  void Inherit(const Policy& earlier);

  bool gives_receipts() const { return gives_receipts_; }
  const v1::Limits& limits() const { return limits_; }
  const std::vector<Named>& named() const { return named_; }
  v1::ListModelsResponse ListModels() const;

  // Returns the named model that the request asks for, or null if the request
  // brings its own.
  absl::StatusOr<const Named*> FindNamed(
      const v1::SubscribeRequest& request) const;
  absl::StatusOr<catalog::PlanOptions> OptionsOf(
      const v1::SubscribeRequest& request, const Named* named) const;
  absl::StatusOr<uint32_t> LanesFor(const v1::SubscribeRequest& request,
                                    uint64_t count,
                                    const catalog::Recipe& recipe,
                                    const entropy::Driver& driver) const;
  // Returns the bytes to set aside for a subscription, or an error if that is
  // more than one may have.
  absl::StatusOr<double> MemoryFor(const catalog::Recipe& recipe,
                                   uint32_t lanes) const;

 private:
  Policy() = default;

  v1::Limits limits_;
  std::vector<Named> named_;
  bool named_only_ = false;
  bool gives_receipts_ = false;
};

// Returns a RESOURCE_EXHAUSTED error that blames the field of v1::Limits called
// `limit`.
template <typename... Parts>
absl::Status BeyondLimit(const std::string& limit, const Parts&... what) {
  return Fail(v1::Failure::REASON_BEYOND_LIMIT, "limits." + limit, what...,
              " (limits.", limit, ")");
}

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_POLICY_H_

#ifndef READONCE_DAEMON_WORKERS_POLICY_H_
#define READONCE_DAEMON_WORKERS_POLICY_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "daemon/workers/model_cache.h"
#include "entropy/driver.h"
#include "readonce/v1/config.pb.h"
#include "readonce/v1/sampler.pb.h"

namespace readonce::workers {

// What a request may ask for: the limits and the named models. It never
// changes.
class Policy {
 public:
  struct Named {
    v1::NamedModel entry;
    std::shared_ptr<CheckedModel> model;
  };

  // Checks that part of `config`. Errors are INVALID_ARGUMENT.
  static absl::StatusOr<Policy> Check(const v1::Config& config);
  // These serve a caller that wants to say where in a file an error is.
  static absl::Status CheckLimits(const v1::Limits& limits);
  static absl::StatusOr<Named> CheckNamed(const v1::Config& config, int index);

  // Takes over those of `earlier`'s named models that are unchanged, with their
  // pilot runs.
  void Inherit(const Policy& earlier);

  const v1::Limits& limits() const { return limits_; }
  const std::vector<Named>& named() const { return named_; }
  v1::ListModelsResponse ListModels() const;

  // Null if the request brings its own model.
  absl::StatusOr<const Named*> FindNamed(
      const v1::SubscribeRequest& request) const;
  absl::StatusOr<catalog::PlanOptions> OptionsOf(
      const v1::SubscribeRequest& request, const Named* named) const;
  absl::StatusOr<uint32_t> LanesFor(const v1::SubscribeRequest& request,
                                    uint64_t count,
                                    const catalog::Recipe& recipe,
                                    const entropy::Driver& driver) const;
  // The bytes to set aside, if one subscription may have so many.
  absl::StatusOr<double> MemoryFor(const catalog::Recipe& recipe,
                                   uint32_t lanes) const;

 private:
  Policy() = default;

  v1::Limits limits_;
  std::vector<Named> named_;
  bool named_only_ = false;
};

// RESOURCE_EXHAUSTED, for the field of v1::Limits called `limit`.
absl::Status BeyondLimit(const std::string& limit, const std::string& what);

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_POLICY_H_

#ifndef READONCE_DAEMON_CATALOG_CFTP_SAMPLER_H_
#define READONCE_DAEMON_CATALOG_CFTP_SAMPLER_H_

#include <functional>
#include <memory>
#include <string>
#include <utility>

#include "daemon/catalog/sampler.h"
#include "daemon/cftp/pilot.h"
#include "daemon/cftp/read_once.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

struct Method {
  std::string name;
  // What to change if it does not coalesce, such as "lower beta".
  std::string advice;
};

// Runs the pilot and fills in all of a plan but `new_chain`.
absl::StatusOr<std::pair<Plan, cftp::BlockRule>> PlanBlocks(
    cftp::Pilot& pilot, const Method& method, const Terms& terms,
    entropy::Waiter& waiter);

// Samples a model by read-once coupling from the past.
template <cftp::Model M>
class CftpSampler final : public Sampler {
 public:
  using Encode =
      std::function<void(const M&, const typename M::State&, v1::Sample&)>;

  CftpSampler(M model, Method method, Encode encode)
      : model_(std::move(model)),
        method_(std::move(method)),
        encode_(std::move(encode)),
        pilot_(model_) {}

  absl::StatusOr<Plan> Prepare(const Terms& terms,
                               entropy::Waiter& waiter) override {
    RO_ASSIGN_OR_RETURN(auto planned,
                        PlanBlocks(pilot_, method_, terms, waiter));
    planned.first.new_chain = [this, rule = planned.second](
                                  entropy::BitStream& bits,
                                  cftp::Meter& meter) -> Chain {
      return [this, engine = std::make_shared<cftp::ReadOnceCftp<M>>(
                        model_, rule, bits, meter)](v1::Sample& sample) {
        encode_(model_, engine->NextSample(), sample);
      };
    };
    return std::move(planned.first);
  }

 private:
  const M model_;
  const Method method_;
  const Encode encode_;
  cftp::Pilot pilot_;
};

template <cftp::Model M>
std::unique_ptr<Sampler> NewCftpSampler(
    M model, Method method, typename CftpSampler<M>::Encode encode) {
  return std::make_unique<CftpSampler<M>>(std::move(model), std::move(method),
                                          std::move(encode));
}

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_CFTP_SAMPLER_H_

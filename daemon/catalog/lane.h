// Runs a plan: it draws from the plan's method, applies any clipping and any
// fixed count, and takes any statistics.
#ifndef READONCE_DAEMON_CATALOG_LANE_H_
#define READONCE_DAEMON_CATALOG_LANE_H_

#include <memory>

#include "daemon/catalog/method.h"
#include "daemon/catalog/plan.h"
#include "entropy/bit_stream.h"

namespace readonce::catalog {

// An endless run of exact, independent samples, from one stream of bits.
class Lane {
 public:
  // The arguments must outlive it. With `statistics`, those replace each
  // sample.
  Lane(const Plan& plan, entropy::BitStream& bits,
       const Statistics* statistics = nullptr)
      : plan_(plan),
        statistics_(statistics),
        bits_(bits),
        meter_(plan.max_steps),
        engine_(plan.method->NewEngine(plan.rule, bits, meter_)) {}
  Lane(const Lane&) = delete;
  Lane& operator=(const Lane&) = delete;

  // Replaces `sample` by the next. After it has thrown entropy::Interrupted,
  // the lane must not be used again.
  void Draw(v1::Sample& sample);

  const cftp::Counts& counts() const { return meter_.counts(); }
  uint64_t tries() const { return engine_->tries(); }

 private:
  const Plan& plan_;
  const Statistics* const statistics_;
  entropy::BitStream& bits_;
  cftp::Meter meter_;
  const std::unique_ptr<Method::Engine> engine_;
  models::HiddenPattern hidden_;
};

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_LANE_H_

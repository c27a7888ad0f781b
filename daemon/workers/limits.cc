#include "daemon/workers/limits.h"

#include <unistd.h>

#include <cmath>
#include <limits>

#include "entropy/cores.h"

namespace readonce::workers {

v1::Limits WithDefaults(const v1::Limits& limits) {
  v1::Limits full;
  full.set_request_bytes(16 << 20);
  full.set_model_bytes(uint64_t{2} << 30);
  full.set_total_model_bytes(uint64_t{8} << 30);
  full.set_subscriptions(2048);
  full.set_lanes(64);
  full.set_budget(1e12);
  full.set_cached_models(64);
  full.set_cache_bytes(256 << 20);
  full.set_threads(entropy::UsableCores());
  full.set_peer_timeout(120);
  full.set_queued_bytes(32 << 20);
  full.MergeFrom(limits);
  if (limits.total_request_bytes() == 0)
    full.set_total_request_bytes(uint64_t{4} * full.request_bytes());
  return full;
}

v1::Limits WithMachineDefaults(const v1::Limits& given) {
  const auto memory =
      static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  v1::Limits limits;
  limits.set_request_bytes(std::numeric_limits<int32_t>::max());
  limits.set_model_bytes(memory);
  limits.set_total_model_bytes(memory);
  limits.set_lanes(std::numeric_limits<uint32_t>::max());
  limits.set_budget(std::numeric_limits<double>::max());
  limits.set_unbounded_methods(true);
  limits.set_subscriptions(std::numeric_limits<uint32_t>::max());
  limits.MergeFrom(given);
  return limits;
}

std::string Megabytes(double bytes) {
  return absl::StrCat(std::ceil(bytes / (1 << 20)), " MiB");
}

Quota::Share Quota::Take(uint64_t amount) {
  uint64_t before = in_use_;
  do {
    if (const uint64_t limit = limit_;
        before > limit || amount > limit - before)
      return nullptr;
  } while (!in_use_.compare_exchange_weak(before, before + amount));
  return {this, [amount](Quota* quota) { quota->in_use_ -= amount; }};
}

}  // namespace readonce::workers

// The ways in which a model becomes a Sampler.
#ifndef READONCE_DAEMON_CATALOG_CFTP_SAMPLER_H_
#define READONCE_DAEMON_CATALOG_CFTP_SAMPLER_H_

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <utility>

#include "daemon/catalog/sampler.h"
#include "daemon/cftp/pilot.h"
#include "daemon/cftp/read_once.h"

namespace readonce::catalog {

struct Method {
  std::string name;
  // What to change if it does not coalesce, such as "lower beta".
  std::string advice;
  // Whether a lane gets the budget and no more, since no patience would do.
  bool unbounded = false;
};

using NewBlockChain =
    std::function<Chain(cftp::BlockRule, entropy::BitStream&, cftp::Meter&)>;

// For any method that works in blocks, whose length the pilot finds by
// `coalesce`.
std::unique_ptr<Sampler> NewBlockSampler(Method method,
                                         cftp::Pilot::Coalesce coalesce,
                                         NewBlockChain new_chain);

// For a method that needs no blocks. `draw` charges its work to the stream.
std::unique_ptr<Sampler> NewDirectSampler(
    Method method, std::function<void(entropy::BitStream&, v1::Sample&)> draw);

// Read-once coupling from the past. `encode(model, state, bits, sample)` may
// draw bits of its own. If the model has Accepts(state), other states are
// passed over: rejecting by value is exact.
template <cftp::Model M, typename Encode>
std::unique_ptr<Sampler> NewCftpSampler(M built, Method method, Encode encode) {
  const auto model = std::make_shared<const M>(std::move(built));
  return NewBlockSampler(
      std::move(method),
      [model](entropy::BitStream& bits, cftp::Meter& meter) {
        typename M::Bounds bounds;
        cftp::StepsToCoalesce(*model, bounds, bits, meter);
      },
      [model, encode](cftp::BlockRule rule, entropy::BitStream& bits,
                      cftp::Meter& meter) -> Chain {
        const auto engine =
            std::make_shared<cftp::ReadOnceCftp<M>>(*model, rule, bits, meter);
        return [model, engine, encode, &bits](v1::Sample& sample) {
          const typename M::State* state = &engine->NextSample();
          if constexpr (requires { model->Accepts(*state); }) {
            while (!model->Accepts(*state)) state = &engine->NextSample();
          }
          encode(*model, *state, bits, sample);
        };
      });
}

// An encoder for a state that is the array itself.
inline constexpr auto kCopyState = [](const auto& /*model*/, const auto& state,
                                      entropy::BitStream& /*bits*/,
                                      v1::Sample& sample) {
  if constexpr (std::is_floating_point_v<
                    std::decay_t<decltype(state.front())>>) {
    sample.mutable_reals()->Add(state.begin(), state.end());
  } else {
    sample.mutable_values()->Add(state.begin(), state.end());
  }
};

// Makes room for `size` values in an empty sample.
inline std::span<int32_t> ValuesOf(v1::Sample& sample, size_t size) {
  sample.mutable_values()->Resize(static_cast<int>(size), 0);
  return {sample.mutable_values()->mutable_data(), size};
}

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_CFTP_SAMPLER_H_

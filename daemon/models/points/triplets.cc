#include "daemon/models/points/triplets.h"

#include <algorithm>
#include <array>

#include "absl/container/inlined_vector.h"

namespace readonce::models {

// A neighbour matters only with a third point beside both. Where the sweep's
// bounds are about to stop meeting, that is so about half the time.
double Triplets::ConflictChance(double distance) const {
  return distance < range() ? (1 - gamma_) / 2 : 0;
}

// Each close pair of neighbours blocks the proposal with probability 1 - gamma,
// in the states that have both.
Label Triplets::Judge(std::span<const NearPoint> neighbours, Logic& logic,
                      entropy::BitStream& bits) const {
  absl::InlinedVector<const NearPoint*, 16> close;
  for (const NearPoint& point : neighbours) {
    if (are_close_(point.offset, {})) close.push_back(&point);
  }
  absl::InlinedVector<Label, 16> needs;
  for (size_t i = 1; i < close.size(); ++i) {
    bits.Charge(15.0 * static_cast<double>(i));
    for (size_t j = 0; j < i; ++j) {
      if (!are_close_(close[i]->at, close[j]->at) || bits.Bernoulli(gamma_))
        continue;
      std::array both = {close[i]->label, close[j]->label};
      needs.push_back(Not(logic.AllOf(both, bits)));
      if (needs.back() == kRejected) return kRejected;
    }
  }
  return logic.AllOf({needs.data(), needs.size()}, bits);
}

}  // namespace readonce::models

#include "daemon/models/points/cascade/star_chain.h"

#include <algorithm>
#include <bit>

namespace readonce::models {

void StarChain::FirstStep(Bounds& bounds, State* state,
                          entropy::BitStream& bits) const {
  if (state != nullptr && bounds.blocks > 0 &&
      state->origin == decltype(state->origin)(&bounds, bounds.blocks)) {
    for (Bounds::Shelf& shelf : bounds.shelves) {
      shelf.until[Bounds::kUpper].fill(Bounds::kPast);
      shelf.until[Bounds::kLower].fill(Bounds::kPast);
    }
  } else {
    LoadStars(*rule_, state != nullptr ? *state : std::span<const StarPoint>(),
              bounds, bits);
  }
  ++bounds.blocks;
  ScanStars(*rule_, /*is_first=*/true, bounds, bits);
}

void StarChain::EndBlock(Bounds& bounds, State& state,
                         entropy::BitStream& /*bits*/) const {
  state.clear();
  state.origin = {&bounds, bounds.blocks};
  for (uint32_t cell = 0; cell < rule_->cells.size(); ++cell) {
    const auto first = std::ssize(state);
    uint32_t index = cell;
    do {
      uint32_t present = 0;
      for (uint32_t i = 0; i < Bounds::kPlaces; ++i)
        present |=
            uint32_t{bounds.shelves[index].until[Bounds::kCarried][i] >= 0}
            << i;
      for (; present != 0; present &= present - 1)
        state.push_back(
            bounds.points[index * Bounds::kPlaces + std::countr_zero(present)]);
      index = bounds.next[index];
    } while (index != 0);
    // Where a cell keeps a point depends on earlier states, and the output must
    // not.
    std::ranges::sort(state.begin() + first, state.end(), {},
                      [](const StarPoint& point) { return point.lazy.at; });
  }
}

// Each search charges for its own work.
double StarChain::StepWork() const {
  return 100 + 40 * rule_->roots_a_sweep + 10.0 * rule_->cells.size();
}

}  // namespace readonce::models

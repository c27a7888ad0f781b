#include "daemon/models/spins/grid_ising.h"

#include <algorithm>
#include <array>
#include <bit>

namespace readonce::models {

GridIsing::GridIsing(const Parameters& parameters)
    : grid_(parameters.shape),
      heat_bath_(parameters.beta, parameters.field),
      ferromagnetic_(parameters.beta >= 0),
      all_down_(grid_.array_words(), ~uint64_t{0}) {
  std::fill(all_down_.begin() + PackedGrid::kPadding,
            all_down_.end() - PackedGrid::kPadding, 0);
  for (const PackedGrid::Batch& batch : grid_.batches()) {
    step_work_ +=
        static_cast<double>(150 + 20 * batch.words + 8 * batch.fetches.size() +
                            3 * batch.word_fetches.size());
  }
}

void GridIsing::FirstStep(Bounds& bounds, State* state,
                          entropy::BitStream& bits) const {
  bounds.lower = all_down_;
  bounds.upper.assign(all_down_.size(), ~uint64_t{0});
  bounds.met = false;
  Step(bounds, state, bits);
}

void GridIsing::Step(Bounds& bounds, State* state,
                     entropy::BitStream& bits) const {
  std::array<HeatBath::Update, 3> updates{};
  size_t count = 0;
  if (state != nullptr) updates[count++] = {state->data(), state->data()};
  if (!bounds.met) {
    // With beta < 0 a site is likeliest to go up when its neighbours are down,
    // so each bound reads the other's neighbours.
    uint64_t* const lower = bounds.lower.data();
    uint64_t* const upper = bounds.upper.data();
    updates[count++] = {ferromagnetic_ ? lower : upper, lower};
    updates[count++] = {ferromagnetic_ ? upper : lower, upper};
  }
  if (count == 0) return;
  heat_bath_.Sweep(grid_, std::span(updates).first(count), bits);
  bounds.met = bounds.met || bounds.lower == bounds.upper;
}

double GridIsing::Gap(const Bounds& bounds) {
  int64_t unsure = 0;
  for (size_t i = 0; i < bounds.lower.size(); ++i)
    unsure += std::popcount(bounds.lower[i] ^ bounds.upper[i]);
  return static_cast<double>(unsure);
}

void GridIsing::Unpack(const State& state, std::span<int32_t> spins) const {
  const std::span<const uint32_t> bit_of = grid_.bit_of_site();
  for (size_t i = 0; i < spins.size(); ++i) {
    const uint64_t up = state[bit_of[i] / 64] >> (bit_of[i] & 63) & 1;
    spins[i] = 2 * static_cast<int32_t>(up) - 1;
  }
}

}  // namespace readonce::models

#include "daemon/models/orders/adjacent_swaps.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace readonce::models {

AdjacentSwaps::AdjacentSwaps(std::shared_ptr<const PartialOrder> order)
    : order_(std::move(order)),
      blank_(order_->size()),
      may_swap_(size_t{blank_ + 1} * (blank_ + 1), 1) {
  for (const Edge& edge : order_->graph().edges)
    may_swap_[size_t{edge.from} * (blank_ + 1) + edge.to] = 0;
}

// Each blank makes a random walk with a variance of 2 a sweep, until it reaches
// one end.
double AdjacentSwaps::SweepsFor(double size) {
  return 1 + 4 / (std::numbers::pi * std::numbers::pi) * size * size *
                 std::log(size);
}

AdjacentSwaps::State AdjacentSwaps::ArbitraryState() const {
  State state(blank_);
  std::iota(state.begin(), state.end(), 0);
  return state;
}

void AdjacentSwaps::FirstStep(Bounds& bounds, State* state,
                              entropy::BitStream& bits) const {
  bounds.items.assign(blank_, blank_);
  bounds.blanks = blank_;
  bounds.next = {0};
  bounds.next.insert(bounds.next.end(), order_->ends().begin(),
                     order_->ends().end());
  Step(bounds, state, bits);
}

void AdjacentSwaps::Step(Bounds& bounds, State* state,
                         entropy::BitStream& bits) const {
  uint32_t first = 0;
  for (size_t part = 0; part < order_->ends().size(); ++part) {
    const uint32_t end = order_->ends()[part];
    for (const uint32_t parity : {0, 1}) {
      if (state != nullptr) {
        SwapPairs<true>(first + parity, end, bounds.items.data(), state->data(),
                        bits);
      } else {
        SwapPairs<false>(first + parity, end, bounds.items.data(), nullptr,
                         bits);
      }
      if (bounds.items[end - 1] != blank_) continue;
      bounds.items[end - 1] = bounds.next[part]++;
      --bounds.blanks;
    }
    first = end;
  }
}

// This has no branch on a coin, which could not be predicted.
template <bool kHasState>
void AdjacentSwaps::SwapPairs(uint32_t first, uint32_t end, uint32_t* bounds,
                              uint32_t* state, entropy::BitStream& bits) const {
  const auto swap_if = [may_swap = may_swap_.data(), width = blank_ + 1](
                           uint32_t coin, uint32_t* pair) {
    const uint32_t left = pair[0];
    const uint32_t right = pair[1];
    const uint32_t change =
        (left ^ right) & -(coin & may_swap[left * width + right]);
    pair[0] = left ^ change;
    pair[1] = right ^ change;
  };
  for (uint32_t place = first; place + 1 < end;) {
    const uint32_t pairs = std::min((end - place) / 2, 64U);
    uint64_t coins = bits.Bits(pairs);
    for (const uint32_t stop = place + 2 * pairs; place < stop;
         place += 2, coins >>= 1) {
      const auto coin = static_cast<uint32_t>(coins & 1);
      if constexpr (kHasState)
        swap_if(coin ^ (state[place] == bounds[place + 1] ? 1 : 0),
                state + place);
      swap_if(coin, bounds + place);
    }
  }
}

}  // namespace readonce::models

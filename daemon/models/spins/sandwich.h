// Bounds for models whose state is a list of bits, which "sandwich" each state
// between a lower and an upper one. Each bit's lower bound, upper bound and
// value in the carried state share a byte, called a cell. A bit is "unsure"
// while its bounds differ.
#ifndef READONCE_DAEMON_MODELS_SPINS_SANDWICH_H_
#define READONCE_DAEMON_MODELS_SPINS_SANDWICH_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "entropy/bit_stream.h"

namespace readonce::models {

struct Sandwich {
  static constexpr uint8_t kLower = 1;
  static constexpr uint8_t kUpper = 2;
  static constexpr uint8_t kState = 4;
  static constexpr uint8_t kAll = 7;

  static bool IsUnsure(uint8_t cell) {
    return (cell & (kLower | kUpper)) == kUpper;
  }

  // Widens the bounds to the whole space, and stores `state` in the cells. If
  // it is null, all zeros are stored.
  void Open(size_t size, const std::vector<uint8_t>* state) {
    cells.assign(size, kUpper);
    for (size_t i = 0; state != nullptr && i < size; ++i)
      cells[i] |= (*state)[i] * kState;
    unsure = size;
  }

  void Set(size_t i, uint8_t cell) {
    unsure += static_cast<size_t>(IsUnsure(cell)) -
              static_cast<size_t>(IsUnsure(cells[i]));
    cells[i] = cell;
  }

  std::vector<uint8_t> cells;
  size_t unsure = 0;
};

// The parts of a cftp::Model that all such models share. `Derived` supplies
// size(), Step() and StepWork().
template <typename Derived, typename Cells = Sandwich>
class SandwichModel {
 public:
  using State = std::vector<uint8_t>;  // 0 or 1.
  using Bounds = Cells;

  State ArbitraryState() const { return State(self().size()); }

  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const {
    bounds.Open(self().size(), state);
    self().Step(bounds, state, bits);
  }

  static void EndBlock(Bounds& bounds, State& state,
                       entropy::BitStream& /*bits*/) {
    for (size_t i = 0; i < state.size(); ++i)
      state[i] = bounds.cells[i] / Sandwich::kState;
  }

  static bool Coalesced(const Bounds& bounds) { return bounds.unsure == 0; }
  static size_t Gap(const Bounds& bounds) { return bounds.unsure; }

 private:
  const Derived& self() const { return static_cast<const Derived&>(*this); }
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_SANDWICH_H_

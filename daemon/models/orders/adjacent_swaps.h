// Samples linear extensions by coupling from the past, with Huber's bounding
// chain for the walk of Karzanov and Khachiyan. A sweep visits each two
// neighbouring places, and on a fair coin swaps their items unless the order
// forbids it.
#ifndef READONCE_DAEMON_MODELS_ORDERS_ADJACENT_SWAPS_H_
#define READONCE_DAEMON_MODELS_ORDERS_ADJACENT_SWAPS_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "daemon/models/orders/partial_order.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// The bounds are a row of places, each with an item or a blank. In every state,
// an item that the bounds hold stands no further right than it does there. The
// bounds make the same swaps as a state, and a blank that reaches the last
// place of its part becomes the part's next item. Once no blank is left, only
// one state fits.
//
// A state whose left item is the bounds' right item takes the opposite of their
// coin, which is what keeps it within them. Its own coin is still fair.
class AdjacentSwaps {
 public:
  // The table of relations takes a byte for each two items.
  static constexpr uint32_t kMostItems = 8192;

  using State = std::vector<uint32_t>;  // It has the item at each place.
  struct Bounds {
    State items;
    std::vector<uint32_t>
        next;  // By part, the first item that is not yet held.
    uint32_t blanks = 0;
  };
  // Blanks leave at a rate that does not depend on the order.
  struct HasNoPhases {};

  explicit AdjacentSwaps(std::shared_ptr<const PartialOrder> order);

  // The bounds of a part of this size meet after about so many sweeps.
  static double SweepsFor(double size);
  static constexpr double kWorkASwap = 2.5;

  const PartialOrder& order() const { return *order_; }
  State ArbitraryState() const;
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  static bool Coalesced(const Bounds& bounds) { return bounds.blanks == 0; }
  static uint32_t Gap(const Bounds& bounds) { return bounds.blanks; }
  double StepWork() const { return 20 + kWorkASwap * order_->size(); }

 private:
  // Visits every second pair of places, from `first` on and before `end`.
  template <bool kHasState>
  void SwapPairs(uint32_t first, uint32_t end, uint32_t* bounds,
                 uint32_t* state, entropy::BitStream& bits) const;

  std::shared_ptr<const PartialOrder> order_;
  uint32_t blank_;
  // By left item and then by right, with the blank last, 1 if they may be
  // swapped. Related items can be neighbours only if an edge joins them, so the
  // edges suffice.
  std::vector<uint8_t> may_swap_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ORDERS_ADJACENT_SWAPS_H_

// Tells whether an edge's ends are joined, during a sweep of a two-dimensional
// grid, in a time that on average does not grow with the grid.
//
// The boundaries of the clusters form loops. The sweep's front cuts them at
// places called "slots", about two to a column. On each side of the front the
// loops pair the slots off, and a slot's partner there is its "mate". To follow
// a loop is to go from mate to mate, on one side and on the other by turns.
//
// Each edge lies between two slots. As the front passes the edge, their two
// strands either run on past it or turn back into each other, according to
// whether it is open. This is the step of a Temperley-Lieb transfer matrix. It
// can be undone, last first. So sweeps go back and forth, and each takes the
// edges from the side to which the one before added them.
// docs/exactness.md has the argument for a torus.
#ifndef READONCE_DAEMON_MODELS_SPINS_GRID_LOOPS_H_
#define READONCE_DAEMON_MODELS_SPINS_GRID_LOOPS_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "daemon/shapes/graph.h"

namespace readonce::models {

class GridLoops {
 public:
  // The loops are kept for up to this many configurations of the edges, called
  // layers. A slot's mates in them are side by side, so slots are numbered by
  // multiples of it.
  static constexpr size_t kMostLayers = 3;

  // What one run of a chain keeps from sweep to sweep.
  struct Strands {
    // The mates on the side of the first edge, and on that of the last.
    std::array<std::vector<uint32_t>, 2> mates;
    // By edge and layer, the mates that its two slots had before it was added.
    std::vector<uint32_t> former;
    // These serve the searches along a torus's seam. The first is by slot, and
    // is all 0 between searches.
    std::vector<uint8_t> is_seen;
    uint64_t search_steps = 0;
  };
  template <size_t kLayers, bool kForwards>
  class Sweep;

  // In a Strands, at most. A narrow torus has nearly a slot for each edge.
  static constexpr double kBytesAnEdge = 49;

  // Whether the grid is flat, and no larger than a torus of side 1024. Beyond
  // that the strands could push a model over a daemon's default limit on
  // memory.
  static bool Suits(const GridShape& grid) {
    return grid.layers == 0 && grid.edges() <= 1 << 21;
  }
  // `graph` has the edges of GridGraph(grid). Any order of them gives the right
  // answers, but that function's own needs the fewest slots.
  GridLoops(const Graph& graph, const GridShape& grid);

  // Takes all edges away. A sweep must then add them all.
  void Clear(Strands& strands) const;

 private:
  // An edge's slots, and which of its states turns their strands.
  struct Place {
    uint32_t left;
    uint32_t right;
    uint32_t turns_if_closed;  // It has a bit for every layer, or for none.
  };

  static void Pair(uint32_t* mates, size_t one, size_t other) {
    mates[one] = static_cast<uint32_t>(other);
    mates[other] = static_cast<uint32_t>(one);
  }
  bool JoinedRoundTheTorus(size_t edge, size_t layer, uint32_t winding,
                           Strands& strands) const;

  std::vector<Place> places_;
  // The mates when there is no edge on that side.
  std::array<std::vector<uint32_t>, 2> bare_mates_;
  // Where a loop crosses either of a torus's two seams it has a slot that no
  // edge touches. For each slot, this has a bit for each seam that it is on.
  std::vector<uint8_t> seams_;
  std::array<std::vector<uint32_t>, 2> on_seam_;  // Those slots.
};

// One pass over the edges, in the first `kLayers` layers. It holds bare
// pointers so that they can stay in registers.
template <size_t kLayers, bool kForwards>
class GridLoops::Sweep {
 public:
  Sweep(const GridLoops& loops, Strands& strands)
      : loops_(loops),
        strands_(strands),
        places_(loops.places_.data()),
        seams_(loops.seams_.data()),
        behind_(strands.mates[kForwards ? 0 : 1].data()),
        ahead_(strands.mates[kForwards ? 1 : 0].data()),
        former_(strands.former.data()) {}

  // Takes the edge from the side ahead, where it must be the latest added.
  [[gnu::always_inline]] void Remove(size_t edge) {
    const size_t left = places_[edge].left;
    const size_t right = places_[edge].right;
    const uint32_t* const former = former_ + 2 * kMostLayers * edge;
#pragma GCC unroll 3
    for (size_t layer = 0; layer < kLayers; ++layer) {
      Pair(ahead_ + layer, left, former[2 * layer]);
      Pair(ahead_ + layer, right, former[2 * layer + 1]);
    }
  }

  // Whether the edge's ends are joined without it. It must have been removed,
  // and not yet added again.
  [[gnu::always_inline]] bool Joined(size_t edge, size_t layer) {
    const uint32_t* const behind = behind_ + layer;
    const uint32_t* const ahead = ahead_ + layer;
    const size_t left = places_[edge].left;
    const size_t right = places_[edge].right;
    // Two walks leave from opposite corners of the edge, and the first to come
    // back decides. The side on which it arrives tells whether one loop passes
    // both of the edge's ends, in which case they are joined.
    size_t one = left;
    size_t other = right;
    size_t ones_mate = 0;
    size_t others_mate = 0;
    // A "winding" has a bit for each seam crossed an odd number of times.
    uint8_t ones_winding = 0;
    uint8_t others_winding = 0;
    do {
      ones_mate = behind[one];
      others_mate = ahead[other];
      ones_winding ^= seams_[one] ^ seams_[ones_mate];
      others_winding ^= seams_[other] ^ seams_[others_mate];
      one = ahead[ones_mate];
      other = behind[others_mate];
      ++steps_;
    } while (std::min({ones_mate ^ right, others_mate ^ left, one ^ left,
                       other ^ right}) != 0);
    const bool on_own_side = (ones_mate == right) | (others_mate == left);
    // If the closed edge turns the strands back, each side has one of its ends.
    const bool on_one_loop =
        on_own_side != (places_[edge].turns_if_closed != 0);
    const uint32_t is_ones = ((ones_mate == right) | (one == left)) ? 3 : 0;
    const uint32_t winding =
        (ones_winding & is_ones) | (others_winding & ~is_ones);
    if (winding != 0 && !on_one_loop) [[unlikely]]
      return loops_.JoinedRoundTheTorus(edge, layer, winding, strands_);
    return on_one_loop;
  }

  // Puts the edge on the side behind. Bit k of `open` is its state in layer k.
  [[gnu::always_inline]] void Add(size_t edge, uint32_t open) {
    const size_t left = places_[edge].left;
    const size_t right = places_[edge].right;
    const size_t turns = open ^ places_[edge].turns_if_closed;
    uint32_t* const former = former_ + 2 * kMostLayers * edge;
#pragma GCC unroll 3
    for (size_t layer = 0; layer < kLayers; ++layer) {
      uint32_t* const mates = behind_ + layer;
      const size_t lefts = former[2 * layer] = mates[left];
      const size_t rights = former[2 * layer + 1] = mates[right];
      // A turn swaps the roles of `left` and `rights`. There is no branch,
      // since turns cannot be predicted.
      const size_t swap = (left ^ rights) & -(turns >> layer & 1);
      Pair(mates, lefts, left ^ swap);
      Pair(mates, right, rights ^ swap);
    }
  }

  // Call this at the end. It returns the steps of all the walks and searches.
  uint64_t TakeSteps() {
    return steps_ + std::exchange(strands_.search_steps, 0);
  }

 private:
  const GridLoops& loops_;
  Strands& strands_;
  const Place* const places_;
  const uint8_t* const seams_;
  uint32_t* const behind_;
  uint32_t* const ahead_;
  uint32_t* const former_;
  uint64_t steps_ = 0;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_GRID_LOOPS_H_

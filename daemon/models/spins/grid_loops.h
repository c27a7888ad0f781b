// Tells whether an edge's ends are joined, during a sweep of a two-dimensional
// grid, in a time that on average does not grow with the grid.
//
// The boundaries of the clusters form loops. Each edge has four "ports": at
// each end, one where a loop comes in and one where it goes out. A closed edge
// lets a loop go on round the same vertex, and an open one leads it to the
// other. Fixed "wires" join the ports of edges that are consecutive round a
// vertex. In the plane, a closed edge's ends are joined just when one loop
// passes both.
//
// To follow a loop quickly, the wires among the edges behind the sweep are
// contracted, and so are those among the edges ahead. A walk then takes one
// step each time it crosses the sweep's front. Contractions can be undone, last
// first. So sweeps go back and forth, and each undoes those of the one before.
// docs/exactness.md has the argument for a torus.
#ifndef READONCE_DAEMON_MODELS_SPINS_GRID_LOOPS_H_
#define READONCE_DAEMON_MODELS_SPINS_GRID_LOOPS_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "daemon/shapes/graph.h"

namespace readonce::models {

class GridLoops {
 public:
  // The loops of up to three configurations of the edges, called layers.
  struct Strands {
    // A strand is a stretch of loop whose wires are all contracted. For a port
    // at one end of a strand, this has the port at the other, in each layer.
    std::vector<std::array<uint32_t, 3>> mates;
    std::vector<bool> is_seen;  // Scratch space, by port.
    uint64_t steps = 0;         // It counts the steps of all walks.
  };

  static constexpr double kBytesAnEdge = 49;  // In a Strands.

  // Whether the grid is flat, and no larger than a torus of side 1024. Beyond
  // that the strands could push a model over a daemon's default limit on
  // memory.
  static bool Suits(const GridShape& grid) {
    return grid.layers == 0 && grid.edges() <= 1 << 21;
  }
  // `graph` has the edges of GridGraph(grid), in any order.
  GridLoops(const Graph& graph, const GridShape& grid);

  void Clear(Strands& strands) const {
    strands.mates.resize(wires_.size());
    strands.is_seen.resize(wires_.size());
  }

  // Puts the edge behind a sweep. Bit k of `open` is its state in layer k.
  template <int kLayers, bool kForwards>
  [[gnu::always_inline]] void Add(uint32_t edge, uint32_t open,
                                  Strands& strands) const {
    auto* const mates = strands.mates.data();
    for (int layer = 0; layer < kLayers; ++layer) {
      const uint32_t turn = 1 | (open >> layer & 1) << 1;
#pragma GCC unroll 4
      for (uint32_t way = 0; way < 4; ++way)
        mates[4 * edge + way][layer] = 4 * edge + (way ^ turn);
    }
#pragma GCC unroll 4
    for (uint32_t way = 0; way < 4; ++way) {
      const uint32_t port = 4 * edge + way;
      if (!LeadsBehind<kForwards>(edge, wires_[port])) continue;
      const auto [here, there] = Ends<kLayers>(port, mates);
      for (int layer = 0; layer < kLayers; ++layer) {
        mates[here[layer]][layer] = there[layer];
        mates[there[layer]][layer] = here[layer];
      }
    }
  }

  // Undoes the latest Add() of a sweep in that direction.
  template <int kLayers, bool kForwards>
  [[gnu::always_inline]] void Remove(uint32_t edge, Strands& strands) const {
    auto* const mates = strands.mates.data();
#pragma GCC unroll 4
    for (uint32_t way = 0; way < 4; ++way) {
      const uint32_t port = 4 * edge + 3 - way;
      const uint32_t other = wires_[port];
      if (!LeadsBehind<kForwards>(edge, other)) continue;
      // The processor does not foresee this stream, which runs a row ahead.
      constexpr uint32_t kAhead = kForwards ? -96 : 96;
      __builtin_prefetch(mates +
                         std::min<size_t>(other + kAhead, wires_.size()));
      // Nothing has written to the wire's own ports since it was contracted.
      const auto [here, there] = Ends<kLayers>(port, mates);
      for (int layer = 0; layer < kLayers; ++layer) {
        mates[here[layer]][layer] = port;
        mates[there[layer]][layer] = other;
      }
    }
  }

  // Whether the edge's ends are joined without it. It must have been removed,
  // and not yet added again.
  [[gnu::always_inline]] bool Joined(uint32_t edge, int layer,
                                     Strands& strands) const {
    // One walk leaves from each end, and the first to come back decides.
    uint32_t one = wires_[4 * edge + 1];
    uint32_t other = wires_[4 * edge + 3];
    while (((one & kPort) / 4 != edge) & ((other & kPort) / 4 != edge)) {
      one = Follow(one, layer, strands);
      other = Follow(other, layer, strands);
      ++strands.steps;
    }
    // This is 0 or 2 for a walk that is back at its own end or at the other.
    const uint32_t arrival =
        (one & kPort) / 4 == edge ? one ^ 4 * edge : other ^ (4 * edge + 2);
    if (arrival > kPort && (arrival & 2) == 0) [[unlikely]]
      return JoinedRoundTheTorus(edge, layer, strands);
    return (arrival & 2) != 0;
  }

 private:
  // The two bits above these are a "winding": whether a wire or a walk crosses
  // each of a torus's two seams an odd number of times.
  static constexpr uint32_t kPort = (1 << 30) - 1;
  using Mates = std::array<uint32_t, 3>;

  // Whether this wire is contracted when its edge is added. One that crosses a
  // seam never is, so that walks see it.
  template <bool kForwards>
  bool LeadsBehind(uint32_t edge, uint32_t wire) const {
    return kForwards ? wire < 4 * edge : wire >= 4 * edge + 4 && wire <= kPort;
  }
  // The far ends of the two strands that meet at this port's wire.
  template <int kLayers>
  [[gnu::always_inline]] auto Ends(uint32_t port, const Mates* mates) const {
    std::array<std::array<uint32_t, kLayers>, 2> ends;
    for (int layer = 0; layer < kLayers; ++layer) {
      ends[0][layer] = mates[port][layer];
      ends[1][layer] = mates[wires_[port]][layer];
    }
    return ends;
  }
  // Goes along one strand and one wire, and keeps count of the winding.
  uint32_t Follow(uint32_t walk, int layer, const Strands& strands) const {
    return wires_[strands.mates[walk & kPort][layer]] ^ (walk & ~kPort);
  }
  bool JoinedRoundTheTorus(uint32_t edge, int layer, Strands& strands) const;

  // For each port, the port at the other end of its wire, and the wire's
  // winding. An edge's ports are in and out at `from`, and then at `to`.
  std::vector<uint32_t> wires_;
  std::vector<uint32_t> at_seams_;  // The ports where such wires come in.
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_GRID_LOOPS_H_

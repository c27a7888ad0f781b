#include "daemon/models/spins/grid_loops.h"

#include <algorithm>
#include <compare>

namespace readonce::models {

GridLoops::GridLoops(const Graph& graph, const GridShape& grid)
    : wires_(4 * graph.edges.size()) {
  // A cylinder can be drawn in the plane, so it needs no seam.
  const bool is_torus =
      grid.Wraps(GridShape::kRows) && grid.Wraps(GridShape::kColumns);
  // Round each vertex, this has the port that comes in to each edge: to the
  // right, along the diagonal, down, and then the opposite three. An edge that
  // wraps counts as lying at `from`, so the wires at `to` cross the seam.
  constexpr uint32_t kNone = ~uint32_t{0};
  std::vector around(graph.vertices,
                     std::array{kNone, kNone, kNone, kNone, kNone, kNone});
  for (uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
    const uint32_t from = graph.edges[edge].from;
    const uint32_t to = graph.edges[edge].to;
    const auto across = to % grid.columns <=> from % grid.columns;
    const auto down = to / grid.columns <=> from / grid.columns;
    const int way = std::is_eq(down) ? 0 : std::is_eq(across) ? 2 : 1;
    const uint32_t winding =
        (std::is_lt(across) ? 1U : 0U) | (std::is_lt(down) ? 2U : 0U);
    around[from][way] = 4 * edge;
    around[to][way + 3] = (4 * edge + 2) | (is_torus ? winding << 30 : 0);
  }
  for (auto& ports : around) {
    const auto count =
        std::remove(ports.begin(), ports.end(), kNone) - ports.begin();
    for (int i = 0; i < count; ++i) {
      const uint32_t out = ports[i] + 1;
      const uint32_t in = ports[(i + 1) % count];
      const uint32_t winding = (out ^ in) & ~kPort;
      wires_[out & kPort] = (in & kPort) | winding;
      wires_[in & kPort] = (out & kPort) | winding;
      if (winding != 0) at_seams_.push_back(in & kPort);
    }
  }
}

// The ends have different loops, and one of those winds round the torus. They
// are then joined just when both loops wind, and no other does.
bool GridLoops::JoinedRoundTheTorus(uint32_t edge, int layer,
                                    Strands& strands) const {
  for (uint32_t port = 4 * edge; port < 4 * edge + 4; ++port)
    strands.mates[port][layer] = port ^ 1;
  const auto winds = [&](uint32_t start) {
    uint32_t walk = start;
    do {
      if (wires_[walk & kPort] > kPort) strands.is_seen[walk & kPort] = true;
      walk = Follow(walk, layer, strands);
      ++strands.steps;
    } while ((walk & kPort) != start);
    return walk > kPort;
  };
  const bool joined = winds(4 * edge) && winds(4 * edge + 2) &&
                      std::ranges::none_of(at_seams_, [&](uint32_t port) {
                        return !strands.is_seen[port] && winds(port);
                      });
  for (const uint32_t port : at_seams_) strands.is_seen[port] = false;
  return joined;
}

}  // namespace readonce::models

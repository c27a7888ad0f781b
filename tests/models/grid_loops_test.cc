// The loops' answers, against a flood of the open edges.
#include "daemon/models/spins/grid_loops.h"

#include <gtest/gtest.h>

#include "tests/support/entropy_doubles.h"

namespace readonce::testing {
namespace {

using Layers = std::array<std::vector<uint8_t>, 3>;

// Asks about every edge in turn, and then gives it a new state at random.
template <bool kForwards>
void SweepAndAsk(const Graph& graph, const models::GridLoops& loops,
                 models::GridLoops::Strands& strands, Layers& open,
                 entropy::BitStream& bits) {
  const Adjacency adjacency(graph);
  const auto edges = static_cast<uint32_t>(graph.edges.size());
  for (uint32_t done = 0; done < edges; ++done) {
    const uint32_t edge = kForwards ? done : edges - 1 - done;
    loops.Remove<3, !kForwards>(edge, strands);
    uint32_t cell = 0;
    for (int layer = 0; layer < 3; ++layer) {
      open[layer][edge] = 0;
      const std::vector<uint32_t> cluster = Clusters(adjacency, open[layer]);
      ASSERT_EQ(
          loops.Joined(edge, layer, strands),
          cluster[graph.edges[edge].from] == cluster[graph.edges[edge].to])
          << "edge " << edge;
      // These are near the three lattices' thresholds of percolation.
      open[layer][edge] = bits.Bernoulli(0.35 + 0.15 * layer) ? 1 : 0;
      cell |= open[layer][edge] << layer;
    }
    loops.Add<3, kForwards>(edge, cell, strands);
  }
}

TEST(GridLoops, TellWhatIsJoinedOnEveryLatticeInAPlaneCylinderOrTorus) {
  entropy::BitStream bits = TestBits();
  for (GridShape grid : std::vector<GridShape>{
           {1, 6}, {6, 1}, {2, 2}, {3, 3}, {4, 4}, {3, 10}, {12, 4}, {8, 8}}) {
    for (int form = 0; form < 12; ++form) {
      grid.periodic = {form % 2 == 1, form / 2 % 2 == 1};
      grid.lattice = static_cast<GridShape::Lattice>(form / 4);
      SCOPED_TRACE(::testing::Message()
                   << grid.rows << "x" << grid.columns << ", form " << form);
      const Graph graph = GridGraph(grid);
      const models::GridLoops loops(graph, grid);
      models::GridLoops::Strands strands;
      loops.Clear(strands);
      Layers open;
      open.fill(std::vector<uint8_t>(graph.edges.size()));
      for (auto edge = static_cast<uint32_t>(graph.edges.size()); edge-- > 0;)
        loops.Add<3, false>(edge, 0, strands);
      for (int round = 0; round < 15 && !HasFailure(); ++round) {
        SweepAndAsk<true>(graph, loops, strands, open, bits);
        SweepAndAsk<false>(graph, loops, strands, open, bits);
      }
    }
  }
}

}  // namespace
}  // namespace readonce::testing

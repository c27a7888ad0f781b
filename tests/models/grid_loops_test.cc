// The loops' answers, against a flood of the open edges.
#include "daemon/models/spins/grid_loops.h"

#include <gtest/gtest.h>

#include "daemon/models/spins/random_cluster.h"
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
  models::GridLoops::Sweep<3, kForwards> sweep(loops, strands);
  for (uint32_t done = 0; done < edges; ++done) {
    const uint32_t edge = kForwards ? done : edges - 1 - done;
    sweep.Remove(edge);
    uint32_t cell = 0;
    for (int layer = 0; layer < 3; ++layer) {
      open[layer][edge] = 0;
      const std::vector<uint32_t> cluster = Clusters(adjacency, open[layer]);
      ASSERT_EQ(sweep.Joined(edge, layer), cluster[graph.edges[edge].from] ==
                                               cluster[graph.edges[edge].to])
          << "edge " << edge;
      // These are near the three lattices' thresholds of percolation.
      open[layer][edge] = bits.Bernoulli(0.35 + 0.15 * layer) ? 1 : 0;
      cell |= open[layer][edge] << layer;
    }
    sweep.Add(edge, cell);
  }
}

// Visits the grid as a plane, both cylinders and a torus, on each lattice.
template <typename Visit>
void InEveryForm(GridShape grid, Visit visit) {
  for (int form = 0; form < 12; ++form) {
    grid.periodic = {form % 2 == 1, form / 2 % 2 == 1};
    grid.lattice = static_cast<GridShape::Lattice>(form / 4);
    SCOPED_TRACE(::testing::Message()
                 << grid.rows << "x" << grid.columns << ", form " << form);
    visit(grid);
  }
}

void CheckAnswers(const Graph& graph, const GridShape& grid,
                  entropy::BitStream& bits) {
  const models::GridLoops loops(graph, grid);
  models::GridLoops::Strands strands;
  loops.Clear(strands);
  Layers open;
  open.fill(std::vector<uint8_t>(graph.edges.size()));
  models::GridLoops::Sweep<3, false> sweep(loops, strands);
  for (size_t edge = graph.edges.size(); edge-- > 0;) sweep.Add(edge, 0);
  for (int round = 0; round < 15 && !::testing::Test::HasFailure(); ++round) {
    SweepAndAsk<true>(graph, loops, strands, open, bits);
    SweepAndAsk<false>(graph, loops, strands, open, bits);
  }
}

TEST(GridLoops, TellWhatIsJoinedOnEveryLatticeInAPlaneCylinderOrTorus) {
  entropy::BitStream bits = TestBits();
  for (const GridShape& sides : std::vector<GridShape>{
           {1, 6}, {6, 1}, {2, 2}, {3, 3}, {4, 4}, {3, 10}, {12, 4}, {8, 8}}) {
    InEveryForm(sides, [&](const GridShape& grid) {
      Graph graph = GridGraph(grid);
      CheckAnswers(graph, grid, bits);
      for (size_t i = 1; i < graph.edges.size(); ++i)
        std::swap(graph.edges[i], graph.edges[bits.Uniform(i + 1)]);
      CheckAnswers(graph, grid, bits);
    });
  }
}

// Many of its loops wind the short way round, and that seam is long.
TEST(GridLoops, TakeWorkThatIsLinearInTheLengthOfANarrowTorus) {
  const auto work_an_edge = [](uint32_t rows) {
    const GridShape grid{rows, 3, {true, true}};
    const models::RandomCluster chain(Scaled(GridGraph(grid), 0.9), 2, false,
                                      grid);
    entropy::BitStream bits = TestBits();
    models::ClusterBounds bounds;
    chain.FirstStep(bounds, nullptr, bits);
    for (int sweep = 0; sweep < 5; ++sweep) chain.Step(bounds, nullptr, bits);
    return bits.work() / rows;
  };
  EXPECT_LT(work_an_edge(20'000), 2 * work_an_edge(1000));
}

TEST(GridLoops, KeepWithinTheMemoryThatIsReservedForThem) {
  for (const GridShape& sides : std::vector<GridShape>{{1, 400},
                                                       {400, 1},
                                                       {2, 400},
                                                       {400, 2},
                                                       {3, 400},
                                                       {400, 3},
                                                       {400, 4},
                                                       {40, 40}}) {
    InEveryForm(sides, [&](const GridShape& grid) {
      // A honeycomb needs two columns, and can wrap only an even number.
      if (grid.lattice == GridShape::kHoneycomb && grid.columns % 2 == 1)
        return;
      models::GridLoops::Strands strands;
      models::GridLoops(GridGraph(grid), grid).Clear(strands);
      EXPECT_LE(4 * (strands.former.size() + 2 * strands.mates[0].size()) +
                    strands.is_seen.size(),
                models::GridLoops::kBytesAnEdge * (grid.edges() + 10));
    });
  }
}

}  // namespace
}  // namespace readonce::testing

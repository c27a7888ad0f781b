// Runs one peer, and prints how many samples it made and the CPU seconds they
// took.
//
//   bench_peers SECONDS boost-tree|igraph-tree SIDE
//   bench_peers SECONDS backoff-ising ROWS COLUMNS BETA
//   bench_peers SECONDS wolff SIDE COLOURS
//   bench_peers COUNT library MODEL SOURCE
#include <igraph.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/random_spanning_tree.hpp>
#include <cstdio>
#include <ctime>

#include "tests/bench/baselines.h"
#include "tests/bench/lane.h"
#include "tests/bench/wolff.h"

namespace readonce::bench {
namespace {

double CpuSeconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

template <typename Draw>
void RunFor(double seconds, Draw draw, double draws_a_sample = 1) {
  const double start = CpuSeconds();
  int count = 0;
  // In growing runs, since reading the clock is slow.
  for (int run = 1; CpuSeconds() - start < seconds; run += run / 2 + 1) {
    for (int i = 0; i < run; ++i, ++count) draw();
  }
  std::printf("%f %f\n", count / draws_a_sample, CpuSeconds() - start);
}

void RunTrees(double seconds, bool with_boost, uint32_t side) {
  const Graph grid = GridGraph({side, side});
  if (with_boost) {
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> graph(
        grid.vertices);
    for (const Edge& edge : grid.edges) add_edge(edge.from, edge.to, graph);
    std::mt19937 generator(std::random_device{}());
    std::vector<size_t> parents(grid.vertices);
    // The middle is the root that suits it best.
    return RunFor(seconds, [&] {
      random_spanning_tree(graph, generator,
                           boost::root_vertex(side * (side + 1) / 2)
                               .predecessor_map(parents.data()));
    });
  }
  igraph_t graph;
  igraph_vector_int_t edges;
  igraph_vector_int_init(&edges, 0);
  for (const Edge& edge : grid.edges) {
    for (const uint32_t end : {edge.from, edge.to})
      igraph_vector_int_push_back(&edges, end);
  }
  igraph_create(&graph, &edges, grid.vertices, /*directed=*/false);
  RunFor(seconds, [&] { igraph_random_spanning_tree(&graph, &edges, 0); });
  igraph_vector_int_destroy(&edges);
  igraph_destroy(&graph);
}

int Main(const std::vector<std::string>& words) {
  const double amount = std::stod(words.at(1));
  const std::string& peer = words.at(2);
  if (peer == "library") {
    const double start = CpuSeconds();
    Lane lane(words.at(3), {static_cast<uint64_t>(amount)}, words.at(4));
    for (int i = 0; i < amount; ++i) lane.Draw();
    std::printf("%.0f %f\n", amount, CpuSeconds() - start);
  } else if (peer == "backoff-ising") {
    const auto side = [&](int i) {
      return static_cast<uint32_t>(std::stoi(words.at(i)));
    };
    BackoffIsing ising(GridGraph({side(3), side(4), {true, true}}),
                       std::stod(words.at(5)));
    Generator generator(std::random_device{}());
    RunFor(amount, [&] { ising.Draw(generator); });
  } else if (peer == "wolff") {
    Wolff wolff(std::stoi(words.at(3)), std::stoi(words.at(4)));
    RunFor(
        amount, [&] { wolff.Flip(); }, wolff.FlipsASample());
  } else {
    RunTrees(amount, peer == "boost-tree", std::stoi(words.at(3)));
  }
  return 0;
}

}  // namespace
}  // namespace readonce::bench

int main(int argc, char** argv) {
  return readonce::bench::Main({argv, argv + argc});
}

// The Fortuin-Kasteleyn random-cluster model: each edge is open or closed, with
// weight product(p if open, else 1 - p) * q^clusters, for q >= 1. Colouring its
// clusters gives the ferromagnetic Ising and Potts models.
#ifndef READONCE_DAEMON_MODELS_SPINS_RANDOM_CLUSTER_H_
#define READONCE_DAEMON_MODELS_SPINS_RANDOM_CLUSTER_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "daemon/models/spins/grid_loops.h"
#include "daemon/models/spins/sandwich.h"
#include "daemon/shapes/graph.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

// The bounds on the edges, with scratch space for the searches that tell
// whether an edge's ends are joined. There are three "layers" of edges: the
// lower bound, the upper bound and the state.
struct ClusterBounds : Sandwich {
  // For each vertex, `visitor` marks the search that reached it last. On a
  // graph of low degree, `open_arcs` has a byte for each layer, whose bits say
  // which of the vertex's arcs are open.
  std::vector<uint32_t> visitor;
  std::vector<uint32_t> open_arcs;
  std::vector<uint32_t> queue;
  uint32_t searches = 0;
  // After a search that found the ends apart, this says whether the cluster it
  // exhausted touches an edge whose bounds differ. If not, that cluster is the
  // same in every layer.
  bool met_doubt = false;
  // On a flat grid these take the place of the searches.
  GridLoops::Strands strands;
  bool next_goes_forwards = true;
};

// The single-bond heat bath is monotone. An edge opens with probability p if
// its ends are joined without it, and else with p / (p + q (1 - p)).
class RandomCluster : public SandwichModel<RandomCluster, ClusterBounds> {
 public:
  // Each edge's weight is -log(1 - p), which keeps a p near 1 precise. If
  // `has_ghost`, the last vertex stands for an external field: it has so many
  // neighbours that no search passes through it. `grid` is the grid, if any,
  // that the graph was made from.
  RandomCluster(const Graph& graph, double q, bool has_ghost,
                const std::optional<GridShape>& grid);

  size_t size() const { return bonds_.size(); }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  double StepWork() const { return 10 + 14 * static_cast<double>(size()); }

  // Returns a state of the Potts model: each cluster takes a uniform colour,
  // but the ghost's takes 0.
  std::vector<uint32_t> Colour(const State& state, uint32_t colours,
                               entropy::BitStream& bits) const;

 private:
  struct Bond {
    uint32_t from;
    uint32_t to;
    entropy::Chance if_apart;
    entropy::Chance if_joined;
    // These are the bond's bits in the `open_arcs` of each end, in all three
    // layers.
    uint32_t at_from = 0;
    uint32_t at_to = 0;
  };
  static constexpr uint32_t kFewArcs = 4;

  template <size_t kLayers, bool kForwards>
  void SweepByLoops(Bounds& bounds, entropy::BitStream& bits) const;
  void SweepBySearches(Bounds& bounds, bool has_state,
                       entropy::BitStream& bits) const;
  void SetBond(Bounds& bounds, uint32_t edge, uint8_t cell) const;
  // Whether the bond's ends are joined in layer 0, 1 or 2: lower, upper or
  // state.
  template <bool kLowDegree>
  bool Search(const Bond& bond, int layer, Bounds& bounds,
              entropy::BitStream& bits) const;

  Adjacency adjacency_;
  std::vector<Bond> bonds_;
  // The ghost vertex, or the number of vertices if there is no ghost.
  uint32_t ghost_;
  // This lists kFewArcs neighbours for each vertex, padded with the vertex
  // itself. It is empty if there is a ghost, or some vertex has more arcs.
  std::vector<uint32_t> few_ends_;
  // These are set for a flat grid.
  std::optional<GridLoops> loops_;
  std::optional<entropy::GuidedIndex> tosses_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_RANDOM_CLUSTER_H_

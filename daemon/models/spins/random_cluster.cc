#include "daemon/models/spins/random_cluster.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

namespace readonce::models {
namespace {

// Moves the bits of a cell into the lowest places of three bytes.
uint32_t Spread(uint8_t cell) {
  return (cell & 1U) | (cell & 2U) << 7 | (cell & 4U) << 14;
}

// A bond's toss is 0 if it closes, or one of these: it opens, or it does so
// only if its ends are joined.
constexpr uint32_t kOpens = 1;
constexpr uint32_t kDepends = 2;
// A grid's bonds are alike, so one draw serves five. This lists their tosses
// for each outcome of that draw, in two bits each.
constexpr uint32_t kBondsAtOnce = 5;
constexpr auto kTosses = [] {
  std::array<uint16_t, 3 * 3 * 3 * 3 * 3> tosses{};
  for (size_t i = 1; i < tosses.size(); ++i)
    tosses[i] = tosses[i / 3] << 2 | i % 3;
  return tosses;
}();

entropy::GuidedIndex LawOfTosses(entropy::Chance if_apart,
                                 entropy::Chance if_joined) {
  const std::array chances = {entropy::kCertain - if_joined, if_apart,
                              if_joined - if_apart};
  std::vector<double> weights;
  for (const uint32_t tosses : kTosses) {
    double& weight = weights.emplace_back(1);
    for (uint32_t bond = 0; bond < kBondsAtOnce; ++bond)
      weight *= static_cast<double>(chances[tosses >> 2 * bond & 3]) * 0x1p-63;
  }
  return entropy::GuidedIndex(weights);
}

}  // namespace

RandomCluster::RandomCluster(const Graph& graph, double q, bool has_ghost,
                             const std::optional<GridShape>& grid)
    : adjacency_(graph),
      ghost_(has_ghost ? graph.vertices - 1 : graph.vertices) {
  for (const auto& [from, to, coupling] : graph.edges) {
    const double log_odds = std::log(std::expm1(coupling));
    const entropy::Chance joined = entropy::ChanceOfLogOdds(log_odds);
    const entropy::Chance apart =
        std::min(joined, entropy::ChanceOfLogOdds(log_odds - std::log(q)));
    bonds_.push_back({from, to, from == to ? joined : apart, joined});
  }
  // Clamps take vertices away, or join them into a ghost.
  if (grid && GridLoops::Suits(*grid) && !has_ghost &&
      graph.vertices == grid->sites() && !bonds_.empty() &&
      std::ranges::all_of(graph.edges, [&](const Edge& edge) {
        return edge.weight == graph.edges[0].weight;
      })) {
    loops_.emplace(graph, *grid);
    tosses_ = LawOfTosses(bonds_[0].if_apart, bonds_[0].if_joined);
    return;
  }
  for (uint32_t vertex = 0; vertex < graph.vertices; ++vertex) {
    if (has_ghost || adjacency_[vertex].size() > kFewArcs) return;
  }
  for (uint32_t vertex = 0; vertex < graph.vertices; ++vertex) {
    const auto arcs = adjacency_[vertex];
    for (uint32_t way = 0; way < kFewArcs; ++way) {
      few_ends_.push_back(way < arcs.size() ? arcs[way].to : vertex);
      if (way >= arcs.size()) continue;
      Bond& bond = bonds_[arcs[way].edge];
      (bond.from == vertex ? bond.at_from : bond.at_to) = Spread(Sandwich::kAll)
                                                          << way;
    }
  }
}

void RandomCluster::FirstStep(Bounds& bounds, State* state,
                              entropy::BitStream& bits) const {
  bounds.Open(size(), state);
  if (loops_) {
    loops_->Clear(bounds.strands);
    const auto fill = [&]<size_t kLayers>() {
      GridLoops::Sweep<kLayers, /*kForwards=*/false> sweep(*loops_,
                                                           bounds.strands);
      for (size_t edge = size(); edge-- > 0;)
        sweep.Add(edge, bounds.cells[edge]);
    };
    state == nullptr ? fill.operator()<2>() : fill.operator()<3>();
    bounds.next_goes_forwards = true;
    return Step(bounds, state, bits);
  }
  bounds.visitor.resize(adjacency_.vertices());
  bounds.queue.resize(2 * (size_t{adjacency_.vertices()} + 1));
  bounds.open_arcs.assign(adjacency_.vertices(), 0);
  for (uint32_t edge = 0; edge < size(); ++edge)
    SetBond(bounds, edge, bounds.cells[edge]);
  Step(bounds, state, bits);
}

void RandomCluster::Step(Bounds& bounds, State* state,
                         entropy::BitStream& bits) const {
  if (!loops_) return SweepBySearches(bounds, state != nullptr, bits);
  const auto sweep = [&]<bool kForwards>() {
    // Once the bounds have met, the lower one stands for all three layers.
    if (Coalesced(bounds)) return SweepByLoops<1, kForwards>(bounds, bits);
    if (state == nullptr) return SweepByLoops<2, kForwards>(bounds, bits);
    SweepByLoops<3, kForwards>(bounds, bits);
  };
  bounds.next_goes_forwards ? sweep.operator()<true>()
                            : sweep.operator()<false>();
  bounds.next_goes_forwards = !bounds.next_goes_forwards;
}

template <size_t kLayers, bool kForwards>
void RandomCluster::SweepByLoops(Bounds& bounds,
                                 entropy::BitStream& bits) const {
  GridLoops::Sweep<kLayers, kForwards> sweep(*loops_, bounds.strands);
  const size_t edges = size();
  uint8_t* const cells = bounds.cells.data();
  size_t unsure = 0;
  for (size_t done = 0; done < edges;) {
    // Tossing a run of bonds first lets the processor see its branches early.
    const size_t run = std::min<size_t>(edges - done, 6 * kBondsAtOnce);
    uint64_t tosses = 0;
    for (size_t i = 0; i < run; i += kBondsAtOnce)
      tosses |= uint64_t{kTosses[tosses_->Draw(bits)]} << 2 * i;
    for (const size_t end = done + run; done < end; ++done, tosses >>= 2) {
      const size_t edge = kForwards ? done : edges - 1 - done;
      sweep.Remove(edge);
      if ((tosses & kDepends) == 0) {
        sweep.Add(edge, cells[edge] = (tosses & kOpens) * Sandwich::kAll);
        continue;
      }
      uint8_t cell = 0;
      if (sweep.Joined(edge, 0)) {
        cell = Sandwich::kAll;
      } else if (kLayers > 1 && sweep.Joined(edge, 1)) {
        ++unsure;
        cell = Sandwich::kUpper |
               (kLayers > 2 && sweep.Joined(edge, 2) ? Sandwich::kState : 0);
      }
      sweep.Add(edge, cells[edge] = cell);
    }
  }
  bounds.unsure = unsure;
  // StepWork() leaves out the walks.
  bits.Charge(2 * static_cast<double>(sweep.TakeSteps()));
}

void RandomCluster::SweepBySearches(Bounds& bounds, bool has_state,
                                    entropy::BitStream& bits) const {
  for (uint32_t edge = 0; edge < size(); ++edge) {
    const Bond& bond = bonds_[edge];
    bool opens = false;
    bool depends = false;
    {
      entropy::LazyUniform uniform(bits);
      opens = uniform.Below(bond.if_apart);
      depends = uniform.Below(bond.if_joined) != opens;
    }
    SetBond(bounds, edge, opens ? Sandwich::kAll : 0);
    if (!depends) continue;
    // The edge is closed for now, so the searches do without it.
    const auto joined = [&](int layer) {
      return few_ends_.empty() ? Search<false>(bond, layer, bounds, bits)
                               : Search<true>(bond, layer, bounds, bits);
    };
    // What is joined in the lower bound is joined in all, and what is apart in
    // the upper bound is apart in all.
    if (joined(0)) {
      SetBond(bounds, edge, Sandwich::kAll);
    } else if (bounds.met_doubt && joined(1)) {
      SetBond(
          bounds, edge,
          Sandwich::kUpper | (has_state && joined(2) ? Sandwich::kState : 0));
    }
  }
}

std::vector<uint32_t> RandomCluster::Colour(const State& state,
                                            uint32_t colours,
                                            entropy::BitStream& bits) const {
  std::vector<uint32_t> result = Clusters(adjacency_, state);
  const uint32_t ghosts = ghost_ < result.size()
                              ? result[ghost_]
                              : std::numeric_limits<uint32_t>::max();
  std::vector<uint32_t> colour_of;
  for (uint32_t& cluster : result) {
    if (cluster == colour_of.size())
      colour_of.push_back(cluster == ghosts ? 0 : bits.Uniform(colours));
    cluster = colour_of[cluster];
  }
  return result;
}

void RandomCluster::SetBond(Bounds& bounds, uint32_t edge, uint8_t cell) const {
  const Bond& bond = bonds_[edge];
  bounds.Set(edge, cell);
  const uint32_t layers = Spread(cell) * 0xff;
  for (const auto& [vertex, mask] :
       {std::pair(bond.from, bond.at_from), std::pair(bond.to, bond.at_to)}) {
    bounds.open_arcs[vertex] =
        (bounds.open_arcs[vertex] & ~mask) | (layers & mask);
  }
}

// Searches breadth first from both ends in turn, so it costs about twice the
// smaller side.
template <bool kLowDegree>
bool RandomCluster::Search(const Bond& bond, int layer, Bounds& bounds,
                           entropy::BitStream& bits) const {
  if (bounds.searches > std::numeric_limits<uint32_t>::max() - 4) {
    std::fill(bounds.visitor.begin(), bounds.visitor.end(), 0);
    bounds.searches = 0;
  }
  struct Side {
    uint32_t mark;
    uint32_t* next;
    uint32_t* end;
    bool grounded;  // It has reached the ghost, so only the other side need go
                    // on.
    uint32_t doubt = 0;  // Not 0 if it has passed an edge that is unsure.
  };
  uint32_t* const visitor = bounds.visitor.data();
  const auto start = [&](uint32_t vertex, uint32_t* queue) {
    *queue = vertex;
    return Side{visitor[vertex] = ++bounds.searches, queue, queue + 1,
                vertex == ghost_};
  };
  Side one = start(bond.from, bounds.queue.data());
  Side other = start(bond.to, bounds.queue.data() + bounds.queue.size() / 2);

  size_t work = 20;
  // Returns whether it has met the far side.
  const auto expand = [&](Side& side, uint32_t far_mark) {
    const uint32_t vertex = *side.next++;
    bool met = false;
    // This has no branch, since whether an arc leads anywhere new cannot be
    // predicted.
    const auto follow = [&](uint32_t to, bool open) {
      const uint32_t seen = visitor[to];
      met |= open & (seen == far_mark);
      const bool is_new = open & (seen != side.mark);
      visitor[to] =
          seen ^ ((seen ^ side.mark) & -static_cast<uint32_t>(is_new));
      *side.end = to;
      side.end += is_new ? 1 : 0;
    };
    if constexpr (kLowDegree) {
      const uint32_t open = bounds.open_arcs[vertex];
      side.doubt |= (open ^ open >> 8) & 0xff;
      for (uint32_t way = 0; way < kFewArcs; ++way) {
        follow(few_ends_[size_t{kFewArcs} * vertex + way],
               (open >> (8 * layer + way) & 1) != 0);
      }
      work += 7;
    } else {
      for (const Adjacency::Arc& arc : adjacency_[vertex]) {
        const uint8_t cell = bounds.cells[arc.edge];
        side.doubt |= Sandwich::IsUnsure(cell) ? 1 : 0;
        follow(arc.to, (cell >> layer & 1) != 0);
      }
      side.grounded =
          ghost_ < adjacency_.vertices() && visitor[ghost_] == side.mark;
      work += 8 + 3 * adjacency_[vertex].size();
    }
    return met;
  };
  const auto is_cut_off = [&](const Side& side) {
    if (side.grounded || side.next != side.end) return false;
    bounds.met_doubt = side.doubt != 0;
    return true;
  };
  bool joined = false;
  while (!joined && !is_cut_off(one) && !is_cut_off(other)) {
    joined = (!one.grounded && expand(one, other.mark)) ||
             (!other.grounded && expand(other, one.mark));
  }
  bits.Charge(static_cast<double>(work));
  return joined;
}

}  // namespace readonce::models

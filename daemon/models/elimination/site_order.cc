#include "daemon/models/elimination/site_order.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <tuple>
#include <utility>

#include "absl/container/flat_hash_set.h"

namespace readonce::models {
namespace {

// The search for a better order goes on until it has cost this many units of
// work for each row of the best order so far. Rows beyond kMostRepayingRows do
// not count.
constexpr double kWorkThatARowRepays = 0.5;
constexpr double kMostRepayingRows = 1e9;
constexpr uint32_t kMostTries = 64;
// The work charged for looking up one pair of vertices, in the budget's units.
constexpr double kWorkALookUp = 6;

// The graph that remains as vertices are summed over.
class ShrinkingGraph {
 public:
  ShrinkingGraph(const Adjacency& adjacency, const SiteLaw& law,
                 double most_rows, entropy::BitStream& bits)
      : neighbours_(adjacency.vertices()),
        law_(law),
        most_rows_(most_rows),
        bits_(bits) {
    for (uint32_t vertex = 0; vertex < adjacency.vertices(); ++vertex) {
      bits.Charge(static_cast<double>(100 + 20 * adjacency[vertex].size()));
      for (const Adjacency::Arc& arc : adjacency[vertex])
        neighbours_[vertex].insert(arc.to);
    }
  }

  const absl::flat_hash_set<uint32_t>& around(uint32_t vertex) const {
    return neighbours_[vertex];
  }
  bool CanRemove(uint32_t vertex) const {
    return order_.rows + RowsOf(vertex) <= most_rows_;
  }

  // Counts the pairs of the vertex's neighbours that are not joined. Removing
  // it would add an edge for each.
  uint32_t FillOf(uint32_t vertex) const {
    uint32_t fill = 0;
    ForEachPair(
        {around(vertex).begin(), around(vertex).end()},
        [&](uint32_t a, uint32_t b) { fill += around(a).contains(b) ? 0 : 1; });
    return fill;
  }

  // Calls on_join(a, b) for each new edge. Returns the separator.
  template <typename OnJoin>
  const std::vector<uint32_t>& Remove(uint32_t vertex, OnJoin on_join) {
    order_.rows += RowsOf(vertex);
    order_.vertices.push_back(vertex);
    order_.levels.push_back(law_.levels_of(vertex));
    const auto gone = std::exchange(neighbours_[vertex], {});
    const std::vector<uint32_t>& separator =
        order_.separators.emplace_back(gone.begin(), gone.end());
    for (const uint32_t other : separator) neighbours_[other].erase(vertex);
    ForEachPair(separator, [&](uint32_t a, uint32_t b) {
      if (!neighbours_[a].insert(b).second) return;
      neighbours_[b].insert(a);
      on_join(a, b);
    });
    return separator;
  }

  SiteOrder Finish() && {
    std::vector<uint32_t> turn_of(order_.vertices.size());
    for (uint32_t turn = 0; turn < turn_of.size(); ++turn)
      turn_of[order_.vertices[turn]] = turn;
    for (std::vector<uint32_t>& separator : order_.separators) {
      for (uint32_t& other : separator) other = turn_of[other];
      std::sort(separator.begin(), separator.end(), std::greater());
    }
    return std::move(order_);
  }

 private:
  double RowsOf(uint32_t vertex) const {
    // Beyond this many neighbours no table would fit, so they need not be
    // listed.
    constexpr size_t kWidest = 64;
    if (around(vertex).size() > kWidest) return HUGE_VAL;
    // The product is exact for any table that fits, so its order is immaterial.
    double rows = 1;
    for (const uint32_t other : around(vertex)) rows *= law_.levels_of(other);
    return rows;
  }

  template <typename Visit>
  void ForEachPair(const std::vector<uint32_t>& vertices, Visit visit) const {
    bits_.Charge(150 +
                 kWorkALookUp / 2 *
                     static_cast<double>(vertices.size() * vertices.size()));
    for (size_t i = 0; i < vertices.size(); ++i) {
      for (size_t j = 0; j < i; ++j) visit(vertices[i], vertices[j]);
    }
  }

  // Nothing that is computed depends on the order within these.
  std::vector<absl::flat_hash_set<uint32_t>> neighbours_;
  const SiteLaw& law_;
  const double most_rows_;
  entropy::BitStream& bits_;
  SiteOrder order_;
};

// Always removes next the vertex that adds the fewest edges. Each `attempt`
// breaks ties in its own way.
std::optional<SiteOrder> ByLeastFill(ShrinkingGraph graph, uint32_t vertices,
                                     uint32_t attempt) {
  // Vertices are ranked by fill, then degree, then a hash that breaks ties, and
  // last by their own number.
  using Rank = std::tuple<uint32_t, size_t, uint32_t, uint32_t>;
  std::vector<Rank> ranks(vertices);
  std::set<Rank> queue;
  const auto rank = [&](uint32_t vertex, bool is_new) {
    if (!is_new) queue.erase(ranks[vertex]);
    const uint32_t mixed = (vertex + 1) * attempt * 0x9e3779b9U;
    ranks[vertex] = {0, graph.around(vertex).size(),
                     (mixed ^ mixed >> 15) * 0x85ebca6bU, vertex};
    if (!graph.CanRemove(vertex)) return;
    std::get<0>(ranks[vertex]) = graph.FillOf(vertex);
    queue.insert(ranks[vertex]);
  };
  for (uint32_t vertex = 0; vertex < vertices; ++vertex) rank(vertex, true);

  std::vector<uint32_t> changed;
  for (uint32_t left = vertices; left > 0; --left) {
    if (queue.empty()) return std::nullopt;
    const uint32_t vertex = std::get<3>(queue.extract(queue.begin()).value());
    if (!graph.CanRemove(vertex)) return std::nullopt;
    changed.assign(graph.around(vertex).begin(), graph.around(vertex).end());
    std::vector<std::pair<uint32_t, uint32_t>> joined;
    graph.Remove(vertex,
                 [&](uint32_t a, uint32_t b) { joined.emplace_back(a, b); });
    for (auto [a, b] : joined) {
      if (graph.around(a).size() > graph.around(b).size()) std::swap(a, b);
      for (const uint32_t other : graph.around(a)) {
        if (graph.around(b).contains(other)) changed.push_back(other);
      }
    }
    std::sort(changed.begin(), changed.end());
    changed.erase(std::unique(changed.begin(), changed.end()), changed.end());
    for (const uint32_t other : changed) rank(other, false);
  }
  return std::move(graph).Finish();
}

// Appends what can be reached from `start`, the nearest first.
void AppendByDistance(const Adjacency& adjacency, uint32_t start,
                      std::vector<bool>& seen, std::vector<uint32_t>& order) {
  seen[start] = true;
  order.push_back(start);
  for (size_t next = order.size() - 1; next < order.size(); ++next) {
    for (const Adjacency::Arc& arc : adjacency[order[next]]) {
      if (!seen[arc.to]) order.push_back(arc.to);
      seen[arc.to] = true;
    }
  }
}

std::optional<SiteOrder> BreadthFirst(ShrinkingGraph graph,
                                      const Adjacency& adjacency) {
  std::vector<uint32_t> scouted;
  std::vector<uint32_t> order;
  std::vector<bool> is_scouted(adjacency.vertices());
  std::vector<bool> is_ordered(adjacency.vertices());
  for (uint32_t vertex = 0; vertex < adjacency.vertices(); ++vertex) {
    if (is_scouted[vertex]) continue;
    // Each component starts from a far end.
    AppendByDistance(adjacency, vertex, is_scouted, scouted);
    AppendByDistance(adjacency, scouted.back(), is_ordered, order);
  }
  for (const uint32_t vertex : order) {
    if (!graph.CanRemove(vertex)) return std::nullopt;
    graph.Remove(vertex, [](uint32_t, uint32_t) {});
  }
  return std::move(graph).Finish();
}

// Joins each two sites that share an edge or a table.
Adjacency Interactions(const SiteLaw& law) {
  if (law.tables.empty()) return Adjacency(law.graph);
  Graph graph = law.graph;
  for (const auto& [sites, weights] : law.tables) {
    for (size_t i = 0; i < sites.size(); ++i) {
      for (size_t j = 0; j < i; ++j)
        graph.edges.push_back({sites[j], sites[i]});
    }
  }
  return Adjacency(graph);
}

}  // namespace

std::optional<SiteOrder> FindSiteOrder(const SiteLaw& law, double most_rows,
                                       entropy::BitStream& bits) {
  // An order with up to this many times too many rows keeps the search going,
  // since another try may find one that fits.
  constexpr double kNearMiss = 64;
  const Adjacency adjacency = Interactions(law);
  const double start = bits.work();
  std::optional<SiteOrder> best =
      BreadthFirst({adjacency, law, kNearMiss * most_rows, bits}, adjacency);
  for (uint32_t attempt = 0; attempt < kMostTries; ++attempt) {
    const double to_beat = best ? best->rows - 1 : kNearMiss * most_rows;
    if (auto order = ByLeastFill({adjacency, law, to_beat, bits},
                                 law.graph.vertices, attempt))
      best = std::move(order);
    if (!best || kWorkThatARowRepays *
                         std::min({best->rows, most_rows, kMostRepayingRows}) <
                     bits.work() - start)
      break;
  }
  return best && best->rows <= most_rows ? best : std::nullopt;
}

}  // namespace readonce::models

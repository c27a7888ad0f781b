// A random walk on a weighted graph. Each step follows an arc chosen in
// proportion to its weight.
#ifndef READONCE_DAEMON_MODELS_GRAPHS_RANDOM_WALK_H_
#define READONCE_DAEMON_MODELS_GRAPHS_RANDOM_WALK_H_

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "daemon/shapes/graph.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

class RandomWalk {
 public:
  explicit RandomWalk(const Adjacency& adjacency)
      : first_(adjacency.vertices() + size_t{1}) {
    std::vector<double> weights;
    for (uint32_t vertex = 0; vertex < adjacency.vertices(); ++vertex) {
      weights.clear();
      double total = 0;
      for (const Adjacency::Arc& arc : adjacency[vertex]) {
        ends_.push_back(arc.to);
        weights.push_back(arc.weight);
        total += arc.weight;
        even_ = even_ && arc.weight == weights.front();
      }
      totals_.push_back(total);
      entropy::AppendCumulative(weights, cumulative_);
      first_[vertex + 1] = static_cast<uint32_t>(ends_.size());
    }
  }

  uint32_t vertices() const { return static_cast<uint32_t>(totals_.size()); }
  // The weight of the arcs that leave `vertex`.
  double total(uint32_t vertex) const { return totals_[vertex]; }

  // Returns where one step from `vertex` leads. Some arc must leave it.
  uint32_t Step(uint32_t vertex, entropy::BitStream& bits) const {
    const uint32_t first = first_[vertex];
    const uint32_t count = first_[vertex + 1] - first;
    return ends_[first + (even_ ? bits.Uniform(count)
                                : entropy::DrawIndex(
                                      {&cumulative_[first], count}, bits))];
  }

 private:
  std::vector<uint32_t> first_;
  std::vector<uint32_t> ends_;
  std::vector<entropy::Chance> cumulative_;
  std::vector<double> totals_;
  // Whether, at every vertex, all the arcs weigh the same.
  bool even_ = true;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_GRAPHS_RANDOM_WALK_H_

// A partial order, renumbered for the samplers of its linear extensions: the
// orderings of all its items that respect it.
#ifndef READONCE_DAEMON_MODELS_ORDERS_PARTIAL_ORDER_H_
#define READONCE_DAEMON_MODELS_ORDERS_PARTIAL_ORDER_H_

#include <cstdint>
#include <span>
#include <vector>

#include "daemon/shapes/graph.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// Returns the vertices of a directed cycle, in order, or none if there is no
// cycle. Loops and edges of weight 0 do not count.
std::vector<uint32_t> FindCycle(const Graph& graph);

// The order falls into "parts", between which there is no relation. Each part
// is a range of the items, and within it every edge leads to a higher item. A
// sampler orders each part by itself, and Interleave() then mixes them.
class PartialOrder {
 public:
  // An edge puts its start before its end. There must be no cycle.
  explicit PartialOrder(const Graph& graph);

  uint32_t size() const { return graph_.vertices; }
  // Its vertices are the items, and no edge repeats.
  const Graph& graph() const { return graph_; }
  // Part i has the items from ends()[i - 1], or 0, to just before ends()[i].
  const std::vector<uint32_t>& ends() const { return ends_; }

  // Takes the items, with each part in its own range, and writes the vertices.
  // Each way to interleave the parts is equally likely.
  void Interleave(std::span<const uint32_t> items, std::span<int32_t> vertices,
                  entropy::BitStream& bits) const;
  // Returns the logarithm of the number of those ways.
  double LogInterleavings() const;

 private:
  Graph graph_;
  std::vector<uint32_t> vertex_of_;
  std::vector<uint32_t> ends_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ORDERS_PARTIAL_ORDER_H_

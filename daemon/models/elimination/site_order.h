#ifndef READONCE_DAEMON_MODELS_ELIMINATION_SITE_ORDER_H_
#define READONCE_DAEMON_MODELS_ELIMINATION_SITE_ORDER_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "daemon/shapes/graph.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// An order in which to sum over a graph's vertices. Summing over one joins all
// its remaining neighbours, which are its separator.
struct SiteOrder {
  std::vector<uint32_t> vertices;
  // By turn: the turns of the separator, the latest first.
  std::vector<std::vector<uint32_t>> separators;
  // The sum over the turns of levels^(size of the separator).
  double rows = 0;
};

// The best of a few orders: by least fill, and breadth first, which suits a
// lattice. Empty if none has at most `most_rows`. `bits` gives no bit, but is
// charged for the work.
std::optional<SiteOrder> FindSiteOrder(const Graph& graph, uint32_t levels,
                                       double most_rows,
                                       entropy::BitStream& bits);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ELIMINATION_SITE_ORDER_H_

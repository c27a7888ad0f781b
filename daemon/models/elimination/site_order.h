// Chooses the order in which site_tables.h sums over a graph's vertices. The
// order decides how large the tables are.
#ifndef READONCE_DAEMON_MODELS_ELIMINATION_SITE_ORDER_H_
#define READONCE_DAEMON_MODELS_ELIMINATION_SITE_ORDER_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "daemon/models/elimination/site_law.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// An order in which to sum over a graph's vertices. Summing over one joins all
// its remaining neighbours, which are its separator. A vertex's "turn" is its
// position in the order.
struct SiteOrder {
  std::vector<uint32_t> vertices;
  // For each turn, this lists the turns of its separator, the latest first.
  std::vector<std::vector<uint32_t>> separators;
  // For each turn, this is its vertex's number of levels.
  std::vector<uint32_t> levels;
  // The tables have this many rows in all: one for each state of each
  // separator.
  double rows = 0;
};

// Tries breadth-first order, which suits a lattice, and some greedy
// minimum-fill orders, and returns the one with the fewest rows. Returns
// nothing if each has over `most_rows`. No bit is drawn from `bits`, but the
// work is charged to it.
std::optional<SiteOrder> FindSiteOrder(const SiteLaw& law, double most_rows,
                                       entropy::BitStream& bits);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ELIMINATION_SITE_ORDER_H_

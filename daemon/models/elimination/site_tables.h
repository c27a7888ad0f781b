// Samples a SiteLaw by variable elimination. It sums over one site after
// another, tabulates each site's law given its separator (see site_order.h),
// and then draws the sites in the reverse order.
#ifndef READONCE_DAEMON_MODELS_ELIMINATION_SITE_TABLES_H_
#define READONCE_DAEMON_MODELS_ELIMINATION_SITE_TABLES_H_

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "daemon/models/elimination/site_law.h"
#include "daemon/models/elimination/site_order.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

// Shifts each site's fields so that the highest is 0, and rules out each level
// whose field makes it less likely than e^-800 whatever its edges do.
// Returns whether the remaining weights are within the range that SiteTables
// can compute with.
bool TrimFields(SiteLaw& law);

class SiteTables {
 public:
  struct Cost {
    double bytes = 0;  // This is the peak, while the tables are built.
    double work = 0;
    double work_a_draw = 0;
  };
  static Cost CostOf(const SiteOrder& order);
  // The least memory that one row of a table takes.
  static double BytesARow(uint32_t levels) { return 8.0 * (levels - 1); }

  // TrimFields() must have returned true for `law`, whose sites must have two
  // levels or more. No bit is drawn from `bits`, but the work is charged to it.
  // It may throw NoAllowedState().
  SiteTables(const SiteLaw& law, const SiteOrder& order,
             entropy::BitStream& bits);

  // Sets each vertex's level. On average this takes only as many bits as the
  // outcome's entropy.
  void Draw(std::span<int32_t> levels, entropy::BitStream& bits) const;

  double log_partition() const { return log_partition_; }

  struct Solution {
    // The logarithm of the sum of all states' weights.
    double log_partition = 0;
    // By vertex, and then by level.
    std::vector<std::vector<double>> marginals;
  };
  // `order` is the one that the tables were built by.
  Solution Solve(const SiteOrder& order, entropy::BitStream& bits) const;

 private:
  struct Step {
    uint32_t vertex = 0;
    uint32_t levels = 0;
    // Whether this step's separator is the previous step's separator plus the
    // previous step's vertex. Its row then follows from the previous row.
    bool extends = false;
    // The separator's vertices, each with its number of levels. They are left
    // out if `extends` is set.
    std::vector<std::pair<uint32_t, uint32_t>> separator;
    // The table has a row for each state of the separator, which holds the
    // cumulative probabilities of all the levels but the last.
    std::vector<entropy::Chance> table;
  };

  double log_partition_ = 0;
  std::vector<Step> steps_;  // They are in the order of drawing.
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ELIMINATION_SITE_TABLES_H_

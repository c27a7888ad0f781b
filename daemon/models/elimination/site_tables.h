// Elimination: sum over one site after another, keep each one's law given its
// separator, and draw backwards.
#ifndef READONCE_DAEMON_MODELS_ELIMINATION_SITE_TABLES_H_
#define READONCE_DAEMON_MODELS_ELIMINATION_SITE_TABLES_H_

#include <cstdint>
#include <span>
#include <vector>

#include "daemon/models/elimination/site_law.h"
#include "daemon/models/elimination/site_order.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

// Puts each site's highest field at 0, and leaves out each level whose field
// makes it less likely than e^-800 whatever the finite bonds are. Returns
// whether what remains is within the range of SiteTables.
bool TrimFields(SiteLaw& law);

class SiteTables {
 public:
  struct Cost {
    double bytes = 0;  // At the peak, while they are built.
    double work = 0;
    double work_a_draw = 0;
  };
  static Cost CostOf(const SiteOrder& order, uint32_t levels);
  // No row takes less.
  static double BytesARow(uint32_t levels) { return 8.0 * (levels - 1); }

  // TrimFields() has passed `law`, which has two levels or more. `bits` gives
  // no bit, but is charged for the work.
  SiteTables(const SiteLaw& law, const SiteOrder& order,
             entropy::BitStream& bits);

  // Sets each vertex's level, for the entropy of the outcome.
  void Draw(std::span<int32_t> levels, entropy::BitStream& bits) const;

 private:
  struct Step {
    uint32_t vertex = 0;
    // Whether its separator is that of the step before, and that step's vertex.
    bool extends = false;
    std::vector<uint32_t> separator;  // Vertices. Empty if it extends.
    // A row for each state of the separator, with the running shares of all the
    // levels but the last.
    std::vector<entropy::Chance> table;
  };

  uint32_t levels_;
  std::vector<Step> steps_;  // In the order of drawing.
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ELIMINATION_SITE_TABLES_H_

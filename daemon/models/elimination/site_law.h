#ifndef READONCE_DAEMON_MODELS_ELIMINATION_SITE_LAW_H_
#define READONCE_DAEMON_MODELS_ELIMINATION_SITE_LAW_H_

#include <cstdint>
#include <functional>
#include <vector>

#include "daemon/shapes/graph.h"

namespace readonce::models {

// A law for a level at each vertex of a graph. Its logarithm is the sum of each
// vertex's field at its level, and of each edge's weight times the bond between
// the levels at its ends.
struct SiteLaw {
  uint32_t levels = 2;
  // With no loop. Edges may repeat.
  Graph graph;
  // By vertex, and then by level. Empty if all are 0.
  std::vector<double> fields;
  // Symmetric. It may be minus infinity if all the weights are positive.
  std::function<double(uint32_t, uint32_t)> bond;
  // The most that a finite bond is in size.
  double strongest_bond = 1;

  double field(uint32_t vertex, uint32_t level) const {
    return fields.empty() ? 0 : fields[size_t{vertex} * levels + level];
  }
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ELIMINATION_SITE_LAW_H_

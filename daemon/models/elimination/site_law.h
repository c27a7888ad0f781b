// A pairwise Markov random field, the form that the spin models share. Each
// vertex (site) of a graph takes one of `levels` values. A state's log weight
// is the sum of each vertex's field at its level, and of each edge's weight
// times the bond between the levels at its ends.
#ifndef READONCE_DAEMON_MODELS_ELIMINATION_SITE_LAW_H_
#define READONCE_DAEMON_MODELS_ELIMINATION_SITE_LAW_H_

#include <cstdint>
#include <functional>
#include <vector>

#include "daemon/shapes/graph.h"

namespace readonce::models {

struct SiteLaw {
  uint32_t levels = 2;
  // The graph has no loops, but edges may repeat.
  Graph graph;
  // The fields are indexed by vertex, and then by level. This is empty if all
  // are 0.
  std::vector<double> fields;
  // The bond is symmetric in its two levels. It may be minus infinity if all
  // the weights are positive.
  std::function<double(uint32_t, uint32_t)> bond;
  // No finite bond exceeds this in absolute value.
  double strongest_bond = 1;

  double field(uint32_t vertex, uint32_t level) const {
    return fields.empty() ? 0 : fields[size_t{vertex} * levels + level];
  }
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ELIMINATION_SITE_LAW_H_

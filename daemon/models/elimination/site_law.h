// A Markov random field: the one form in which Ising, Potts, the lattice gas
// and factor graphs reach elimination. Each vertex (site) of a graph takes one
// of a few levels. A state's weight is the product of
//
//   exp(field) for each site, at its level;
//   exp(weight * bond) for each edge, at the levels of its ends;
//   an entry of each table, at the levels of its sites.
//
// Fields and bonds are a compact way to write the commonest tables.
#ifndef READONCE_DAEMON_MODELS_ELIMINATION_SITE_LAW_H_
#define READONCE_DAEMON_MODELS_ELIMINATION_SITE_LAW_H_

#include <cstdint>
#include <functional>
#include <vector>

#include "daemon/shapes/graph.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

struct SiteLaw {
  struct Table {
    std::vector<uint32_t> sites;  // There is one at least, and none repeats.
    // They are finite, and may be 0. The last site's level varies fastest.
    std::vector<double> weights;
  };

  // Every site has this many levels, unless `own_levels` gives it fewer.
  uint32_t levels = 2;
  // The graph has no loops, but edges may repeat. A weight may be minus
  // infinity if no bond is negative, and then has no effect where the bond is
  // 0.
  Graph graph;
  // The fields are indexed by vertex, and then by level. This is empty if all
  // are 0. Minus infinity forbids a level.
  std::vector<double> fields;
  // The bond is symmetric in its two levels. It may be minus infinity if all
  // the weights are positive.
  std::function<double(uint32_t, uint32_t)> bond;
  // No finite bond exceeds this in absolute value.
  double strongest_bond = 1;
  std::vector<Table> tables = {};
  // Each site's number of levels, or empty. A law that has these has only
  // tables.
  std::vector<uint32_t> own_levels = {};

  uint32_t levels_of(uint32_t vertex) const {
    return own_levels.empty() ? levels : own_levels[vertex];
  }
  double field(uint32_t vertex, uint32_t level) const {
    return fields.empty() ? 0 : fields[size_t{vertex} * levels + level];
  }
};

// A sampler throws this on finding that every state has weight 0.
inline entropy::Interrupted NoAllowedState() {
  return entropy::Interrupted(absl::InvalidArgumentError(
      "the model has no allowed state, since its constraints contradict each "
      "other; allow more colours or levels, or fix fewer of them"));
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ELIMINATION_SITE_LAW_H_

#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_SWEEP_RULE_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_SWEEP_RULE_H_

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "daemon/models/points/factor_table.h"
#include "daemon/models/points/point_process.h"
#include "daemon/models/points/sweep/bands.h"
#include "daemon/models/points/sweep/proposals.h"
#include "entropy/draws/coin_run.h"

namespace readonce::models {

// The law of a sweep, which all lanes share.
struct SweepRule {
  explicit SweepRule(const PointProcess& process);
  SweepRule(const SweepRule&) = delete;
  SweepRule& operator=(const SweepRule&) = delete;

  const FactorTable& factor_table(uint32_t mark = 0, uint32_t other = 0) const {
    return factor_tables[mark * process.marks() + other];
  }

  const PointProcess process;
  const Bands bands;
  const Proposals proposals;
  std::vector<FactorTable> factor_tables;
  bool has_pairs = false;
  const Threshold range;  // Of the pairs and the terms together.
  // A neighbour on the Strauss form lets a proposal pass by this coin. Empty
  // unless that is all the interaction there is.
  std::optional<entropy::BiasedCoin> coin;
  // For each occupied band, the others that touch it.
  std::vector<std::vector<uint32_t>> adjacent;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_SWEEP_RULE_H_

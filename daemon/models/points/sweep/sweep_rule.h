// All that a sweep computes in advance from its process: the bands, the law of
// the proposals and the tables of factors. It is constant, and all lanes share
// it.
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
  // This is false if no pair interaction has a positive range.
  bool has_pairs = false;
  // This is the longest range among the pairs and the many-body terms.
  const Threshold range;
  // If the whole interaction has Strauss form, each neighbour in range lets a
  // proposal pass on a flip of this coin, whose chance is the form's factor.
  // Otherwise there is no coin.
  std::optional<entropy::BiasedCoin> coin;
  // With several marks and no many-body term, there is one of these for each.
  // Neighbours of a proposal's own mark repel it most, as a rule, so where that
  // interaction has Strauss form they are counted first, with their own coin.
  struct OwnMark {
    // Those at squared coarse distances from the first up to the second are
    // certainly in range, and not in the hard core.
    float counted_from = 0;
    float counted_below = 0;
    // From these on, a neighbour of its own mark, or of another, is out of
    // range.
    float own_possible = 0;
    float other_possible = 0;
    entropy::BiasedCoin coin;
  };
  std::vector<OwnMark> by_mark;
  // For each occupied band, this lists the occupied bands that adjoin it.
  std::vector<std::vector<uint32_t>> adjacent;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_SWEEP_RULE_H_

#ifndef READONCE_DAEMON_MODELS_POINTS_POINT_PROCESS_H_
#define READONCE_DAEMON_MODELS_POINTS_POINT_PROCESS_H_

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "daemon/models/points/many_body_term.h"
#include "daemon/models/points/pair_interaction.h"
#include "daemon/models/regions/region.h"

namespace readonce::models {

// A law for point patterns. Its density against a unit Poisson process for each
// mark is the product of beta times the region's weight at each point, of a
// factor for each pair, and of the term if there is one.
struct PointProcess {
  // The most that a sweep may have on average, so that 32 bits count them.
  static constexpr double kMaxProposals = 3e7;

  std::shared_ptr<const Region> region = nullptr;
  double beta = 0;
  // A symmetric matrix, by the two marks.
  std::vector<PairInteraction> pairs = {NoInteraction()};
  std::shared_ptr<const ManyBodyTerm> term = nullptr;
  uint32_t marks = 1;

  // Of the Poisson process that is thinned to give it, where the weight is 1.
  double rate() const {
    return beta * marks * (term != nullptr ? term->stability() : 1);
  }

  double range() const {
    double range = term != nullptr ? term->range() : 0;
    for (const PairInteraction& pair : pairs)
      range = std::max(range, pair.range());
    return range;
  }

  // Null unless one plateau is all the interaction there is.
  const PairInteraction::Plateau* plateau() const {
    return marks == 1 && term == nullptr && pairs[0].plateau()
               ? &*pairs[0].plateau()
               : nullptr;
  }

  // How often a lone neighbour sways a verdict. Only forecasts use it.
  double Influence(double distance) const {
    double spared = 0;
    for (const PairInteraction& pair : pairs)
      spared += pair.FactorAt(distance) / static_cast<double>(pairs.size());
    return 1 - spared * (term != nullptr ? 1 - term->Influence(distance) : 1);
  }
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_POINT_PROCESS_H_

#ifndef READONCE_DAEMON_MODELS_POINTS_POINT_PROCESS_H_
#define READONCE_DAEMON_MODELS_POINTS_POINT_PROCESS_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "daemon/models/points/given_points.h"
#include "daemon/models/points/many_body_term.h"
#include "daemon/models/points/marking.h"
#include "daemon/models/points/pair_interaction.h"
#include "daemon/models/regions/region.h"

namespace readonce::models {

// A law for point patterns. Its density against a unit Poisson process for each
// mark is the product of beta, the region's weight and its mark's at each
// point, of a factor for each pair, and of the terms. Given points take part in
// all but the first.
struct PointProcess {
  // The most that a sweep may have on average, so that 32 bits count them.
  static constexpr double kMaxProposals = 3e7;

  std::shared_ptr<const Region> region = nullptr;
  double beta = 0;
  // A symmetric matrix, by the two marks.
  std::vector<PairInteraction> pairs = {NoInteraction()};
  // The factors that are no product over pairs. They take no notice of marks.
  Terms terms = {};
  Marking marking = Marking();
  std::shared_ptr<const GivenPoints> given = nullptr;

  uint32_t marks() const { return marking.size(); }
  const PairInteraction& pair(uint32_t mark, uint32_t other) const {
    return pairs[mark * marks() + other];
  }
  bool has_terms() const { return !terms.empty(); }

  // Of the Poisson process that a sweep thins to give it, where the weight
  // is 1.
  double rate() const { return RateAt(beta); }
  double rate_per_beta() const { return RateAt(1); }
  double RateAt(double any_beta) const;
  // As for a PairInteraction.
  double range() const;
  double reach() const;
  double hard_core() const;

  // Null unless one Strauss form is all the interaction there is.
  const PairInteraction::StraussForm* strauss_form() const {
    return marks() == 1 && !has_terms() && pairs[0].strauss_form()
               ? &*pairs[0].strauss_form()
               : nullptr;
  }

  // How often a lone neighbour sways a verdict. Only forecasts use it.
  double ConflictChance(double distance) const;

  // Whether proposals need MarkAndTestGiven().
  bool has_marks_or_given() const { return marks() > 1 || given != nullptr; }
  // Gives a proposal its mark. Then returns true with probability the product
  // of its pairs' factors with the given points.
  bool MarkAndTestGiven(LazyPoint& proposal, const Lattice& lattice,
                        entropy::BitStream& bits) const;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_POINT_PROCESS_H_

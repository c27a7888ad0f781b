// The description of a point process that every method takes.
//
// A mark is a point's type. The process's density, against a unit Poisson
// process for each mark, is the product of: beta times the region's weight
// times the mark's weight, for each point; a factor for each pair; and the
// many-body terms. Given points take part in the pairs and the terms.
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

// A factor above 1 for each two close points of two marks. It is bounded only
// because all the points of the second mark are given.
struct Attraction {
  uint32_t mark;
  uint32_t given_mark;
  double gamma;
  double radius;
};

struct PointProcess {
  // A sweep may have at most this many proposals on average, so that 32 bits
  // can count them.
  static constexpr double kMaxProposals = 3e7;
  static constexpr uint32_t kMaxMarks = 100;

  std::shared_ptr<const Region> region = nullptr;
  double beta = 0;
  // The pair interactions form a symmetric matrix, indexed by the two marks.
  std::vector<PairInteraction> pairs = {NoInteraction()};
  // These factors are not products over pairs. They take no notice of marks.
  Terms terms = {};
  Marking marking = Marking();
  std::shared_ptr<const GivenPoints> given = nullptr;
  std::vector<Attraction> attractions = {};
  // The most that they can multiply the intensity by.
  double most_attraction = 1;

  // Sets `most_attraction`, once the rest is set.
  void BoundAttractions();

  uint32_t marks() const { return marking.size(); }
  const PairInteraction& pair(uint32_t mark, uint32_t other) const {
    return pairs[mark * marks() + other];
  }
  bool has_terms() const { return !terms.empty(); }

  // Returns the rate of the sweep's proposals where the region's weight is 1.
  // It is an upper bound on the conditional intensity, summed over the marks.
  double rate() const { return RateAt(beta); }
  double rate_per_beta() const { return RateAt(1); }
  double RateAt(double any_beta) const;
  // These mean what they do for a PairInteraction. The first two are the
  // longest among the pairs and terms, and the hard core is the shortest among
  // the pairs.
  double range() const;
  double reach() const;
  double hard_core() const;

  // Returns null unless the whole interaction is one pair interaction of
  // Strauss form. The sweep and stitching have a faster path for that case.
  const PairInteraction::StraussForm* strauss_form() const {
    return marks() == 1 && !has_terms() && pairs[0].strauss_form()
               ? &*pairs[0].strauss_form()
               : nullptr;
  }

  // Returns the conflict (see conflict.h) of two points at `distance`, averaged
  // over their marks. No law depends on it.
  double ConflictChance(double distance) const;

  // Whether proposals need MarkAndTestGiven().
  bool has_marks_or_given() const { return marks() > 1 || given != nullptr; }
  // Gives a proposal its mark. Then returns true with probability the product
  // of its pairs' factors with the given points, over `most_attraction`.
  bool MarkAndTestGiven(LazyPoint& proposal, const Lattice& lattice,
                        entropy::BitStream& bits) const;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_POINT_PROCESS_H_

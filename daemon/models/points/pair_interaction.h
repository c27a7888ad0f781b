// Repulsive pair interactions. The density against a unit Poisson process is
// beta^points times the product of h(distance) over all pairs.
#ifndef READONCE_DAEMON_MODELS_POINTS_PAIR_INTERACTION_H_
#define READONCE_DAEMON_MODELS_POINTS_PAIR_INTERACTION_H_

#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "daemon/models/points/interval.h"
#include "daemon/models/regions/region.h"

namespace readonce::models {

class PairInteraction {
 public:
  // An interaction has Strauss form if h is 0 below `core` (which may be 0),
  // and then the constant `factor` up to the range.
  struct StraussForm {
    double factor = 1;
    double core = 0;
  };
  // `h` is from 0 to 1, and is asked only about distances below `range`. From
  // there on the curve is 1. It is monotone up to the first of `turns`, which
  // rise, and from each up to the next.
  struct Curve {
    double range = 0;
    std::function<double(double)> h;
    std::vector<double> turns = {};
  };

  // h is 0 below `hard_core`.
  explicit PairInteraction(Curve curve, double hard_core = 0);
  PairInteraction(double range, StraussForm form);

  friend PairInteraction operator*(const PairInteraction& a,
                                   const PairInteraction& b);
  friend PairInteraction Softcore(double sigma, double kappa);

  // Points this far apart, or farther, do not interact.
  double range() const { return range_; }
  // The reach is the range less any long, faint tail. It sizes lattices and
  // tables, and no law depends on it.
  double reach() const { return reach_; }
  // No two points are closer.
  double hard_core() const { return hard_core_; }
  // This is empty unless h has Strauss form, in which case the pairs in range
  // need only be counted.
  const std::optional<StraussForm>& strauss_form() const {
    return strauss_form_;
  }

  double FactorAt(double distance) const {
    double factor = 1;
    for (const auto& curve : curves_)
      factor *= distance < curve->range ? curve->h(distance) : 1;
    return factor;
  }
  // Returns bounds on h over an interval of distances.
  Interval FactorBetween(Interval distance) const;
  // Returns h for two fully revealed points. Every shortcut must agree with it.
  double Factor(const Place& offset) const {
    const double squared = SquaredLength(offset);
    double factor = 1;
    for (const auto& curve : curves_)
      factor *= squared < curve->range * curve->range
                    ? curve->h(std::sqrt(squared))
                    : 1;
    return factor;
  }

 private:
  double range_;
  double reach_;
  double hard_core_;
  std::vector<std::shared_ptr<const Curve>> curves_;  // h is their product.
  std::optional<StraussForm> strauss_form_;
};

inline PairInteraction Hardcore(double radius) {
  return {radius, PairInteraction::StraussForm{0}};
}
inline PairInteraction NoInteraction() { return Hardcore(0); }
PairInteraction StraussHard(double gamma, double radius, double hard_radius);
PairInteraction DiggleGratton(double delta, double rho, double kappa);
PairInteraction DiggleGatesStibbard(double rho);
// The share of a disc that two discs at this distance have in common.
double SharedDisc(double distance, double radius);
// h is gamma to the power of that share.
PairInteraction Penttinen(double gamma, double radius);
// Each factor holds below its step. There is one at least, and the steps rise.
PairInteraction PairPiece(std::span<const double> steps,
                          std::span<const double> factors);
// h is exp(a exp(-kappa d)) between the two radii, for a <= 0.
PairInteraction Fiksel(double radius, double hard_radius, double kappa,
                       double a);
// h is exp(-(sigma / d)^(2 / kappa)), for 0 < kappa <= 1.
PairInteraction Softcore(double sigma, double kappa);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_PAIR_INTERACTION_H_

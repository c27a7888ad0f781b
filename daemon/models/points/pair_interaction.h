// Repulsive pair interactions. The density against a unit Poisson process is
// beta^points times the product of h(distance) over all pairs.
#ifndef READONCE_DAEMON_MODELS_POINTS_PAIR_INTERACTION_H_
#define READONCE_DAEMON_MODELS_POINTS_PAIR_INTERACTION_H_

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <optional>
#include <utility>

#include "daemon/models/regions/region.h"

namespace readonce::models {

class PairInteraction {
 public:
  // h is 0 below `core`, and then `factor` up to the range.
  struct Plateau {
    double factor = 1;
    double core = 0;
  };

  // `h` is from 0 to 1 and never falls. It is asked only about distances below
  // `range`, and is 0 below `hard_core`.
  PairInteraction(double range, std::function<double(double)> h,
                  double hard_core = 0)
      : range_(range), hard_core_(hard_core), h_(std::move(h)) {}
  PairInteraction(double range, Plateau plateau)
      : range_(range),
        hard_core_(plateau.factor == 0 ? range : plateau.core),
        h_([=](double d) { return d < plateau.core ? 0 : plateau.factor; }),
        plateau_(plateau) {}

  // Points this far apart, or farther, do not interact.
  double range() const { return range_; }
  // No two points are closer.
  double hard_core() const { return hard_core_; }
  // With one, pairs need only be counted.
  const std::optional<Plateau>& plateau() const { return plateau_; }

  double FactorAt(double distance) const {
    return distance < range_ ? h_(distance) : 1;
  }
  // What decides, for two points as they are output.
  double Factor(const Place& offset) const {
    const double squared = SquaredLength(offset);
    return squared < range_ * range_ ? h_(std::sqrt(squared)) : 1;
  }

 private:
  double range_;
  double hard_core_;
  std::function<double(double)> h_;
  std::optional<Plateau> plateau_;
};

inline PairInteraction Hardcore(double radius) {
  return {radius, PairInteraction::Plateau{0}};
}

inline PairInteraction NoInteraction() { return Hardcore(0); }

inline PairInteraction StraussHard(double gamma, double radius,
                                   double hard_radius) {
  if (gamma == 1 || hard_radius == radius) return Hardcore(hard_radius);
  if (gamma == 0) return Hardcore(radius);
  return {radius, PairInteraction::Plateau{gamma, hard_radius}};
}

inline PairInteraction DiggleGratton(double delta, double rho, double kappa) {
  if (delta == rho || kappa == 0) return Hardcore(delta);
  return {rho,
          [=](double d) {
            return d < delta ? 0 : std::pow((d - delta) / (rho - delta), kappa);
          },
          delta};
}

inline PairInteraction DiggleGatesStibbard(double rho) {
  return {rho, [=](double d) {
            const double sine = std::sin(std::numbers::pi / 2 * d / rho);
            return sine * sine;
          }};
}

// gamma to the share of a disc that the two points' discs have in common.
inline PairInteraction Penttinen(double gamma, double radius) {
  if (gamma == 1) return NoInteraction();
  if (gamma == 0) return Hardcore(2 * radius);
  return {2 * radius, [=](double d) {
            const double z = std::min(d / (2 * radius), 1.0);
            const double share = 2 / std::numbers::pi *
                                 (std::acos(z) - z * std::sqrt(1 - z * z));
            return std::pow(gamma, std::max(share, 0.0));
          }};
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_PAIR_INTERACTION_H_

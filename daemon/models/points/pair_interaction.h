// Repulsive pair interactions. The density against a unit Poisson process is
// beta^points times the product of h(distance) over all pairs.
#ifndef READONCE_DAEMON_MODELS_POINTS_PAIR_INTERACTION_H_
#define READONCE_DAEMON_MODELS_POINTS_PAIR_INTERACTION_H_

#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

#include "daemon/models/points/interaction.h"
#include "daemon/models/regions/region.h"

namespace readonce::models {

class PairInteraction final : public Interaction {
 public:
  // `h` is from 0 to 1, and is asked only about distances below `range`.
  PairInteraction(double range, std::function<double(double)> h)
      : range_(range), h_(std::move(h)) {}

  double range() const override { return range_; }
  double Factor(const Place& offset) const {
    return h_(std::sqrt(SquaredLength(offset)));
  }

  Verdict Judge(std::span<Neighbour> neighbours,
                entropy::BitStream& bits) const override {
    for (Neighbour& neighbour : neighbours)
      neighbour.factor = Factor(neighbour.offset);
    return JudgeByFactors(neighbours, bits);
  }

 private:
  double range_;
  std::function<double(double)> h_;
};

inline PairInteraction StraussHard(double gamma, double radius,
                                   double hard_radius) {
  return {gamma < 1 ? radius : hard_radius,
          [=](double d) { return d < hard_radius ? 0 : gamma; }};
}

inline PairInteraction DiggleGratton(double delta, double rho, double kappa) {
  return {rho, [=](double d) {
            return d < delta || delta == rho
                       ? 0
                       : std::pow((d - delta) / (rho - delta), kappa);
          }};
}

inline PairInteraction DiggleGatesStibbard(double rho) {
  return {rho, [=](double d) {
            return std::pow(std::sin(std::numbers::pi / 2 * d / rho), 2);
          }};
}

// gamma to the share of a disc that the two points' discs have in common.
inline PairInteraction Penttinen(double gamma, double radius) {
  return {gamma < 1 ? 2 * radius : 0, [=](double d) {
            const double z = std::min(d / (2 * radius), 1.0);
            return std::pow(
                gamma, std::max(2 / std::numbers::pi *
                                    (std::acos(z) - z * std::sqrt(1 - z * z)),
                                1e-300));
          }};
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_PAIR_INTERACTION_H_

#include "daemon/models/points/pair_interaction.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace readonce::models {

PairInteraction::PairInteraction(Curve curve, double hard_core)
    : range_(curve.range),
      reach_(curve.range),
      hard_core_(hard_core),
      curves_{std::make_shared<const Curve>(std::move(curve))} {}

PairInteraction::PairInteraction(double range, StraussForm form)
    : PairInteraction(
          {range, [=](double d) { return d < form.core ? 0 : form.factor; }},
          form.factor == 0 ? range : form.core) {
  strauss_form_ = form;
}

Interval PairInteraction::FactorBetween(Interval distance) const {
  Interval product{1, 1};
  for (const auto& shared : curves_) {
    const Curve& curve = *shared;
    if (distance.least >= curve.range) continue;
    const double first = curve.h(distance.least);
    Interval own{first, first};
    const auto include = [&](double at) {
      const double factor = at < curve.range ? curve.h(at) : 1;
      own = {std::min(own.least, factor), std::max(own.most, factor)};
    };
    include(distance.most);
    for (auto turn = std::ranges::upper_bound(curve.turns, distance.least);
         turn != curve.turns.end() && *turn <= distance.most; ++turn) {
      include(std::nextafter(*turn, 0));
      include(*turn);
    }
    product = {product.least * own.least, product.most * own.most};
  }
  return product;
}

PairInteraction operator*(const PairInteraction& a, const PairInteraction& b) {
  if (a.range_ > b.range_) return b * a;
  if (a.range_ <= b.hard_core_) return b;
  const double hard_core = std::max(a.hard_core_, b.hard_core_);
  if (a.strauss_form_ && b.strauss_form_ &&
      (a.range_ == b.range_ || a.hard_core_ == a.range_))
    return StraussHard(a.range_ == b.range_
                           ? a.strauss_form_->factor * b.strauss_form_->factor
                           : b.strauss_form_->factor,
                       b.range_, hard_core);
  PairInteraction product = b;
  product.curves_.insert(product.curves_.end(), a.curves_.begin(),
                         a.curves_.end());
  product.reach_ = std::max(a.reach_, b.reach_);
  product.hard_core_ = hard_core;
  product.strauss_form_.reset();
  return product;
}

PairInteraction StraussHard(double gamma, double radius, double hard_radius) {
  if (gamma == 1 || hard_radius == radius) return Hardcore(hard_radius);
  if (gamma == 0) return Hardcore(radius);
  return {radius, PairInteraction::StraussForm{gamma, hard_radius}};
}

PairInteraction DiggleGratton(double delta, double rho, double kappa) {
  if (delta == rho || kappa == 0) return Hardcore(delta);
  return PairInteraction(
      {rho,
       [=](double d) {
         return d < delta ? 0 : std::pow((d - delta) / (rho - delta), kappa);
       }},
      delta);
}

PairInteraction DiggleGatesStibbard(double rho) {
  return PairInteraction({rho, [=](double d) {
                            const double sine =
                                std::sin(std::numbers::pi / 2 * d / rho);
                            return sine * sine;
                          }});
}

double SharedDisc(double distance, double radius) {
  const double z = std::min(distance / (2 * radius), 1.0);
  return std::max(
      2 / std::numbers::pi * (std::acos(z) - z * std::sqrt(1 - z * z)), 0.0);
}

PairInteraction Penttinen(double gamma, double radius) {
  if (gamma == 1) return NoInteraction();
  if (gamma == 0) return Hardcore(2 * radius);
  return PairInteraction({2 * radius, [=](double d) {
                            return std::pow(gamma, SharedDisc(d, radius));
                          }});
}

PairInteraction PairPiece(std::span<const double> steps,
                          std::span<const double> factors) {
  // Merge consecutive steps that have the same factor.
  std::vector<double> ends;
  std::vector<double> values;
  for (size_t i = 0; i < steps.size(); ++i) {
    if (values.empty() || values.back() != factors[i]) {
      values.push_back(factors[i]);
      ends.emplace_back();
    }
    ends.back() = steps[i];
  }
  const size_t pieces = values.size() - (values.back() == 1 ? 1 : 0);
  if (pieces == 0) return NoInteraction();
  const double hard_core = values[0] == 0 ? ends[0] : 0;
  if (pieces == 1 || (pieces == 2 && hard_core > 0))
    return StraussHard(values[pieces - 1], ends[pieces - 1], hard_core);
  ends.resize(pieces);
  values.resize(pieces);
  const auto h = [=](double d) {
    return values[std::upper_bound(ends.begin(), ends.end() - 1, d) -
                  ends.begin()];
  };
  return PairInteraction({ends.back(), h, ends}, hard_core);
}

PairInteraction Fiksel(double radius, double hard_radius, double kappa,
                       double a) {
  if (a == 0 || kappa == 0 || hard_radius == radius)
    return StraussHard(std::exp(a), radius, hard_radius);
  const auto h = [=](double d) {
    return d < hard_radius ? 0 : std::exp(a * std::exp(-kappa * d));
  };
  return PairInteraction({radius, h, {hard_radius, radius}}, hard_radius);
}

PairInteraction Softcore(double sigma, double kappa) {
  if (sigma == 0) return NoInteraction();
  // The distance at which -log h has fallen to `energy`.
  const auto distance_at = [=](double energy) {
    return sigma * std::pow(energy, -kappa / 2);
  };
  // Farther out, h is 1 as a double.
  PairInteraction interaction(
      {distance_at(0x1p-55),
       [=](double d) { return std::exp(-std::pow(sigma / d, 2 / kappa)); }});
  // Beyond the reach, a pair rejects with a chance of under 1 in 64.
  constexpr double kSlightEnergy = 1.0 / 64;
  interaction.reach_ = distance_at(kSlightEnergy);
  return interaction;
}

}  // namespace readonce::models

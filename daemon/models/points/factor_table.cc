#include "daemon/models/points/factor_table.h"

#include <cmath>
#include <utility>

namespace readonce::models {
namespace {

// This bounds the relative error of a squared coarse distance, which takes
// under a dozen roundings of 2^-24 each.
constexpr double kFloatError = 0x1p-19;
// Distances are capped at this many of the ruler's units, so that their squares
// fit in a float.
constexpr double kBeyondAnyWindow = 1e18;
// Narrow() reveals this many bits on each axis, which settles all but a few in
// a hundred of the near ties.
constexpr uint32_t kBitsARound = 4;

}  // namespace

Threshold Ruler::ThresholdOf(double radius) const {
  if (radius == 0) return {};
  const auto squared = [&](double distance) {
    const double units = std::clamp(distance / unit, 0.0, kBeyondAnyWindow);
    return units * units;
  };
  return {static_cast<float>(squared(radius - slack) * (1 - kFloatError)),
          static_cast<float>(squared(radius + slack) * (1 + kFloatError))};
}

FactorTable::FactorTable(PairInteraction interaction, const Ruler& ruler)
    : interaction_(std::move(interaction)),
      range_(ruler.ThresholdOf(interaction_.range())),
      core_(ruler.ThresholdOf(interaction_.strauss_form()
                                  ? interaction_.strauss_form()->core
                                  : 0)) {
  // Bounds the factor for squared coarse distances from `low` to `high`.
  const auto factor_between = [&](double low, double high) {
    return interaction_.FactorBetween(
        {std::max(ruler.unit * std::sqrt(low) * (1 - kFloatError) - ruler.slack,
                  0.0),
         ruler.unit * std::sqrt(high) * (1 + kFloatError) + ruler.slack});
  };
  const float reach = ruler.ThresholdOf(interaction_.reach()).possible;
  if (reach > 0) {
    bins_per_unit_ = static_cast<float>(kBins / reach * (1 - kFloatError));
    const double width = 1.0 / bins_per_unit_;
    table_.reserve(static_cast<size_t>(kBins) + 1);
    for (int bin = 0; bin < static_cast<int>(kBins); ++bin)
      table_.push_back(factor_between(bin * width, (bin + 1) * width));
  }
  table_.push_back({1, 1});
  if (reach == range_.possible) return;
  tail_start_ = reach;
  const auto start = [](uint32_t bin) {
    return std::bit_cast<float>(bin << kTailShift);
  };
  for (uint32_t bin = TailBin(reach); bin <= TailBin(range_.possible); ++bin)
    tail_.push_back(factor_between(start(bin), start(bin + 1)));
  tail_.push_back({1, 1});
}

Interval FactorTable::Narrow(LazyPoint& a, LazyPoint& b, const Lattice& lattice,
                             entropy::BitStream& bits) const {
  bits.Charge(40);
  const uint32_t left =
      std::max({a.hidden, b.hidden, kBitsARound}) - kBitsARound;
  if (left == 0) {
    const Place from = lattice.Reveal(a, bits);
    const double factor = interaction_.Factor(
        lattice.region().Offset(from, lattice.Reveal(b, bits)));
    return {factor, factor};
  }
  lattice.Reveal(a, left, bits);
  lattice.Reveal(b, left, bits);
  return interaction_.FactorBetween(lattice.Distance(a, b));
}

double FactorTable::Settle(LazyPoint& a, LazyPoint& b, const Lattice& lattice,
                           entropy::BitStream& bits) const {
  for (;;) {
    const Interval factor = Narrow(a, b, lattice, bits);
    if (factor.settled()) return factor.least;
  }
}

}  // namespace readonce::models

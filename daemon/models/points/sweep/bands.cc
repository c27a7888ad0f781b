#include "daemon/models/points/sweep/bands.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace readonce::models {
namespace {

// In a stretch of a band one range long. More than kWindow come 1 time in 20.
constexpr double kProposalsARange = 24;
// Finer steps cost every proposal bits, and coarser ones give more near ties.
// At this fineness about one proposal in 60 has a tie that matters.
constexpr double kStepsACandidate = 44;
// Few steps then hold two points, which only hidden bits could put in order.
constexpr double kStepsASpacing = 32;
// A float holds every step along x exactly, even once round a torus.
constexpr double kMostStepsAlong = 1 << 23;
constexpr double kMostSteps = 1 << 30;
constexpr int kMostBits = 16;
constexpr double kMostBands = 1 << 24;

// The power of two that is nearest to `ratio`, or 0.
int NearestPower(double ratio) {
  return std::ilogb(std::clamp(1.4 * ratio, 1.0, kMostSteps));
}

}  // namespace

Bands::Cuts Bands::Cut(const PointProcess& process) {
  const Region& region = *process.region;
  const Box& box = region.support();
  const int dimensions = region.shape().dimensions;
  Cuts cuts;
  std::stable_sort(cuts.window_axis.begin(),
                   cuts.window_axis.begin() + dimensions,
                   [&](int a, int b) { return box.side(a) > box.side(b); });
  for (int axis = 0; axis < 3; ++axis)
    cuts.own_axis[cuts.window_axis[axis]] = axis;
  const double length = box.side(cuts.window_axis[0]);
  const double rate = process.rate() * region.typical_weight();
  const double spacing = SpacingOf(box, dimensions, rate);
  const double range = std::min(process.range(), 2 * length);
  const double reach = std::min(process.reach(), range);
  cuts.cell = std::max(reach, spacing);

  double candidates = rate;  // In the cube that holds a proposal's reach.
  for (int axis = 0; axis < dimensions; ++axis)
    candidates *= std::min(2 * reach, box.side(axis));
  double step = spacing / kStepsASpacing;
  if (candidates > 0)
    step = std::min(step, reach / (kStepsACandidate * candidates));
  // Whole cells, so that revealed points have no finer a grid than they need.
  const double cells = std::max(std::floor(length / cuts.cell), 1.0);
  cuts.steps[cuts.window_axis[0]] = static_cast<uint32_t>(std::min(
      std::ldexp(cells, NearestPower(length / cells / step)), kMostStepsAlong));

  double section = candidates > 0
                       ? kProposalsARange / (rate * std::min(range, length))
                       : HUGE_VAL;
  for (int across = dimensions - 2; across >= 0; --across) {
    const int axis = cuts.window_axis[across + 1];
    const double side = box.side(axis);
    const double wanted = std::min(across == 1 ? std::sqrt(section) : section,
                                   std::ldexp(step, kMostBits));
    // A little thicker than the range, so that rounding cannot part two
    // neighbours by a band.
    const double least =
        range * (1 + 1e-6) + 0x1p-47 * (std::abs(box.low[axis]) + side);
    const double count =
        std::clamp(std::min(std::ceil(side / wanted), std::floor(side / least)),
                   1.0, kMostBands);
    section /= side / count;
    cuts.count[across] = static_cast<uint32_t>(count);
    cuts.bits[across] = std::min({NearestPower(side / count / step), kMostBits,
                                  std::ilogb(kMostSteps / count)});
    cuts.steps[axis] = cuts.count[across] << cuts.bits[across];
  }
  return cuts;
}

Bands::Bands(const PointProcess& process)
    : cuts_(Cut(process)), lattice_(process.region, cuts_.steps, cuts_.cell) {
  const Box& box = process.region->support();
  ruler_.unit = lattice_.step(cuts_.window_axis[0]);
  // The greatest length whose rounding to a float can matter.
  double longest = std::min(process.range(), box.side(cuts_.window_axis[0]));
  for (int across = 0; across + 1 < dimensions(); ++across) {
    const int axis = cuts_.window_axis[across + 1];
    scale_[across] = static_cast<float>(lattice_.step(axis) / ruler_.unit);
    longest =
        std::max(longest, box.side(axis) / (periodic() ? 1 : count(across)));
  }
  ruler_.slack = lattice_.slack() + 0x1p-19 * longest;
  reach_ = std::ceil(std::sqrt(ruler_.ThresholdOf(process.range()).possible) *
                     (1 + 0x1p-20F));
}

Steps Bands::StepsOf(const BandIndex& band, uint64_t key) const {
  const auto low = [](uint64_t value, uint32_t bits) {
    return static_cast<uint32_t>(value) & ((1U << bits) - 1);
  };
  return ToWindow({static_cast<uint32_t>(key >> cross_bits()),
                   band[0] << bits(0) | low(key >> bits(1), bits(0)),
                   band[1] << bits(1) | low(key, bits(1))});
}

uint64_t Bands::KeyOf(const LazyPoint& point) const {
  uint64_t key = lattice_.StepOf(point, cuts_.window_axis[0]);
  for (const int across : {0, 1}) {
    const uint32_t step = lattice_.StepOf(point, cuts_.window_axis[across + 1]);
    key = key << bits(across) | (step & ((1U << bits(across)) - 1));
  }
  return key;
}

BandIndex Bands::BandOf(const LazyPoint& point) const {
  return {lattice_.StepOf(point, cuts_.window_axis[1]) >> bits(0),
          lattice_.StepOf(point, cuts_.window_axis[2]) >> bits(1)};
}

Steps Bands::ToWindow(const Steps& steps) const {
  return {steps[cuts_.own_axis[0]], steps[cuts_.own_axis[1]],
          steps[cuts_.own_axis[2]]};
}

}  // namespace readonce::models

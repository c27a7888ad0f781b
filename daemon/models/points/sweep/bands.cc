#include "daemon/models/points/sweep/bands.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace readonce::models {
namespace {

// A piece of a band one range long should hold this many proposals on average.
// It then holds more than kWindow about 1 time in 20.
constexpr double kProposalsARange = 24;
// The reach is cut into this many steps for each candidate neighbour that a
// proposal has on average. Finer steps cost every proposal bits, and coarser
// ones give more near ties. At this fineness about one proposal in 60 has a tie
// that matters.
constexpr double kStepsACandidate = 44;
// The mean spacing of the proposals is cut into at least about this many steps.
// Few steps then hold two points, which only hidden bits could put in order.
constexpr double kStepsASpacing = 32;
// With at most this many steps along x, a float holds each one exactly, even
// after adding the length of a torus.
constexpr double kMostStepsAlong = 1 << 23;
// These limit the steps on an axis (as Lattice requires), the bits of a band's
// thickness, and the bands on an axis.
constexpr double kMostSteps = 1 << 30;
constexpr int kMostBits = 16;
constexpr double kMostBands = 1 << 24;

// Returns the k >= 0 for which 2^k is nearest to `ratio`.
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

  // This becomes the mean number of proposals in the cube around one's reach.
  double candidates = rate;
  for (int axis = 0; axis < dimensions; ++axis)
    candidates *= std::min(2 * reach, box.side(axis));
  double step = spacing / kStepsASpacing;
  if (candidates > 0)
    step = std::min(step, reach / (kStepsACandidate * candidates));
  // Each cell along x gets a power of two of steps, so that revealed points
  // have no finer a grid than they need.
  const double cells = std::max(std::floor(length / cuts.cell), 1.0);
  cuts.steps[cuts.window_axis[0]] = static_cast<uint32_t>(std::min(
      std::ldexp(cells, NearestPower(length / cells / step)), kMostStepsAlong));

  // This is the cross-section that gives a band kProposalsARange.
  double section = candidates > 0
                       ? kProposalsARange / (rate * std::min(range, length))
                       : HUGE_VAL;
  for (int across = dimensions - 2; across >= 0; --across) {
    const int axis = cuts.window_axis[across + 1];
    const double side = box.side(axis);
    const double wanted = std::min(across == 1 ? std::sqrt(section) : section,
                                   std::ldexp(step, kMostBits));
    // Bands are a little thicker than the range, so that rounding cannot put a
    // whole band between two neighbours.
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
  // The ruler's slack must allow for rounding to floats, whose error is in
  // proportion to the longest length that a kernel compares.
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

#include "daemon/models/points/sweep/sweep_rule.h"

#include <algorithm>

namespace readonce::models {
namespace {

// Returns `index` and the indices next to it on one axis, each once however
// small the torus.
std::vector<uint32_t> Beside(const Bands& bands, int across, uint32_t index) {
  const uint32_t count = bands.count(across);
  const bool wraps = bands.periodic() && count > 2;
  std::vector<uint32_t> near = {index};
  if (index > 0 || wraps) near.push_back((index > 0 ? index : count) - 1);
  if (index + 1 < count || wraps)
    near.push_back(index + 1 < count ? index + 1 : 0);
  return near;
}

}  // namespace

SweepRule::SweepRule(const PointProcess& process)
    : process(process),
      bands(process),
      proposals(this->process, bands),
      range(bands.ruler().ThresholdOf(process.range())) {
  for (const PairInteraction& pair : process.pairs) {
    factor_tables.emplace_back(pair, bands.ruler());
    has_pairs |= pair.range() > 0;
  }
  if (process.strauss_form() != nullptr)
    coin.emplace(process.strauss_form()->factor);
  const std::vector<BandIndex>& occupied = proposals.occupied();
  for (const BandIndex& band : occupied) {
    std::vector<uint32_t>& others = adjacent.emplace_back();
    for (const uint32_t y : Beside(bands, 0, band[0])) {
      for (const uint32_t z : Beside(bands, 1, band[1])) {
        const BandIndex other = {y, z};
        const auto found = std::ranges::lower_bound(occupied, other);
        if (other != band && found != occupied.end() && *found == other)
          others.push_back(static_cast<uint32_t>(found - occupied.begin()));
      }
    }
  }
}

}  // namespace readonce::models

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
  for (uint32_t mark = 0;
       mark < process.marks() && process.marks() > 1 && !process.has_terms();
       ++mark) {
    const FactorTable& own = factor_table(mark, mark);
    const auto& form = process.pair(mark, mark).strauss_form();
    float other_possible = 0;
    for (uint32_t other = 0; other < process.marks(); ++other) {
      if (other != mark)
        other_possible = std::max(other_possible,
                                  factor_table(mark, other).range().possible);
    }
    by_mark.push_back({own.core().possible, form ? own.range().certain : 0,
                       own.range().possible, other_possible,
                       entropy::BiasedCoin(form ? form->factor : 0)});
  }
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

#include "daemon/models/spins/set_heat_bath.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "entropy/draws/by_weight.h"
#include "entropy/draws/continuous.h"

namespace readonce::models {
namespace {

// If some state may still have accepted nothing after this many offers, the
// site's bounds allow every level. The carried state, if it has accepted none,
// then draws its level directly.
constexpr uint32_t kMostOffers = 64;

bool HasLevel(std::span<const uint64_t> mask, uint32_t level) {
  return (mask[level / 64] >> level % 64 & 1) != 0;
}

// Returns false if every weight is 0.
bool Exponentiate(const std::vector<double>& logs,
                  std::vector<double>& weights) {
  const double highest = *std::max_element(logs.begin(), logs.end());
  if (highest == -HUGE_VAL) return false;
  weights.resize(logs.size());
  for (size_t i = 0; i < logs.size(); ++i)
    weights[i] = std::exp(logs[i] - highest);
  return true;
}

uint32_t DrawLevel(const std::vector<double>& weights,
                   entropy::BitStream& bits) {
  entropy::LazyUniform uniform(bits);
  return static_cast<uint32_t>(entropy::IndexByWeight(weights, uniform));
}

}  // namespace

SetHeatBath::SetHeatBath(SiteLaw law)
    : adjacency_(law.graph),
      law_(std::move(law)),
      words_((law_.levels + 63) / 64) {
  law_.graph = {};
  step_work_ = 10 + (3 + law_.levels / 2.0) *
                        static_cast<double>(adjacency_.arcs().size());
  for (uint32_t site = 0; site < adjacency_.vertices(); ++site)
    step_work_ += 30 + 12.0 * law_.levels_of(site);
  if (!law_.tables.empty()) views_.resize(adjacency_.vertices());
  for (uint32_t i = 0; i < law_.tables.size(); ++i) {
    auto& [sites, weights] = law_.tables[i];
    for (double& weight : weights)
      weight = weight > 0 ? entropy::PortableLog(weight) : -HUGE_VAL;
    size_t stride = weights.size();
    for (const uint32_t site : sites)
      views_[site].push_back({i, stride /= law_.levels_of(site)});
  }
}

void SetHeatBath::FirstStep(Bounds& bounds, State* state,
                            entropy::BitStream& bits) const {
  bounds.masks.assign(size_t{words_} * adjacency_.vertices(), ~uint64_t{0});
  bounds.is_unsure.assign(adjacency_.vertices(), 1);
  bounds.in_state = state != nullptr ? *state : ArbitraryState();
  Step(bounds, state, bits);
}

void SetHeatBath::Step(Bounds& bounds, State* /*state*/,
                       entropy::BitStream& bits) const {
  bounds.unsure = 0;
  for (uint32_t site = 0; site < adjacency_.vertices(); ++site) {
    Update(site, bounds, bits);
    bounds.unsure += bounds.is_unsure[site];
  }
}

uint32_t SetHeatBath::WeighEdges(uint32_t site, Bounds& bounds) const {
  uint32_t short_levels = 0;
  for (const Adjacency::Arc& arc : adjacency_[site]) {
    const uint32_t in_state = bounds.in_state[arc.to];
    bounds.own[in_state] += arc.weight;
    if (bounds.is_unsure[arc.to] == 0) {
      bounds.least[in_state] += arc.weight;
      bounds.most[in_state] += arc.weight;
      continue;
    }
    // A neighbour that repels lowers one level. One that attracts fails to
    // raise the others.
    short_levels = std::min(short_levels + (arc.weight < 0 ? 1 : law_.levels),
                            law_.levels);
    std::vector<double>& bound = arc.weight < 0 ? bounds.least : bounds.most;
    const std::span<const uint64_t> mask = MaskOf(arc.to, bounds);
    for (uint32_t level = 0; level < law_.levels; ++level)
      bound[level] += HasLevel(mask, level) ? arc.weight : 0;
  }
  return short_levels;
}

size_t SetHeatBath::ListRows(uint32_t site, View view, Bounds& bounds) const {
  const SiteLaw::Table& table = law_.tables[view.table];
  std::vector<size_t>& rows = bounds.rows;
  rows.assign(1, 0);
  size_t in_state = 0;
  size_t stride = table.weights.size();
  for (const uint32_t other : table.sites) {
    const uint32_t levels = law_.levels_of(other);
    stride /= levels;
    if (other == site) continue;
    // The order of the rows has no effect, so the state's level may come first.
    const uint32_t first = bounds.in_state[other];
    in_state += first * stride;
    const size_t before = rows.size();
    for (uint32_t level = 0; bounds.is_unsure[other] != 0 && level < levels;
         ++level) {
      if (level == first || !HasLevel(MaskOf(other, bounds), level)) continue;
      for (size_t i = 0; i < before; ++i)
        rows.push_back(rows[i] + level * stride);
    }
    for (size_t i = 0; i < before; ++i) rows[i] += first * stride;
  }
  return in_state;
}

// Scaling a row does not change the site's law. Each is scaled so that its
// greatest entry is 1, which for two levels gives the tightest bounds there
// are. No allowed state has a row of zeros, so those are passed over.
uint32_t SetHeatBath::WeighTable(uint32_t site, View view, Bounds& bounds,
                                 entropy::BitStream& bits) const {
  const std::vector<double>& logs = law_.tables[view.table].weights;
  const uint32_t levels = law_.levels_of(site);
  const auto for_each_entry = [&](size_t row, auto visit) {
    double top = -HUGE_VAL;
    for (uint32_t level = 0; level < levels; ++level)
      top = std::max(top, logs[row + level * view.stride]);
    for (uint32_t level = 0; top > -HUGE_VAL && level < levels; ++level)
      visit(level, logs[row + level * view.stride] - top);
  };
  const size_t in_state = ListRows(site, view, bounds);
  bits.Charge(30 + 4.0 * levels * static_cast<double>(bounds.rows.size()));
  bounds.low.assign(levels, 0);
  bounds.high.assign(levels, -HUGE_VAL);
  for (const size_t row : bounds.rows) {
    for_each_entry(row, [&](uint32_t level, double log) {
      bounds.low[level] = std::min(bounds.low[level], log);
      bounds.high[level] = std::max(bounds.high[level], log);
    });
  }
  for (uint32_t level = 0; level < levels; ++level) {
    bounds.least[level] += bounds.low[level];
    bounds.most[level] += bounds.high[level];
  }
  bool is_allowed = false;
  for_each_entry(in_state, [&](uint32_t level, double log) {
    bounds.own[level] += log;
    is_allowed = true;
  });
  if (!is_allowed) bounds.own.assign(levels, -HUGE_VAL);
  uint32_t most_short = 0;
  for (size_t i = 0; bounds.rows.size() > 1 && i < bounds.rows.size(); ++i) {
    uint32_t own = 0;
    for_each_entry(bounds.rows[i], [&](uint32_t level, double log) {
      own += log < bounds.high[level] ? 1 : 0;
    });
    most_short = std::max(most_short, own);
  }
  return most_short;
}

void SetHeatBath::Update(uint32_t site, Bounds& bounds,
                         entropy::BitStream& bits) const {
  const uint32_t levels = law_.levels_of(site);
  for (auto* logs : {&bounds.least, &bounds.most, &bounds.own})
    logs->resize(levels);
  for (uint32_t level = 0; level < levels; ++level)
    bounds.least[level] = bounds.most[level] = bounds.own[level] =
        law_.field(site, level);
  uint64_t short_levels = WeighEdges(site, bounds);
  for (size_t i = 0; !views_.empty() && i < views_[site].size(); ++i)
    short_levels += WeighTable(site, views_[site][i], bounds, bits);
  // The sets hold the image of every allowed state, which is allowed too.
  if (!Exponentiate(bounds.most, bounds.weights)) throw NoAllowedState();
  const std::span<uint64_t> mask = MaskOf(site, bounds);
  std::fill(mask.begin(), mask.end(), 0);
  std::optional<uint32_t> taken;
  uint32_t offered = 0;  // This counts distinct levels.
  bool all_have_taken = false;
  for (uint32_t offers = 0; !all_have_taken && offers < kMostOffers; ++offers) {
    const uint32_t level = DrawLevel(bounds.weights, bits);
    offered += HasLevel(mask, level) ? 0 : 1;
    mask[level / 64] |= uint64_t{1} << level % 64;
    all_have_taken =
        bounds.least[level] == bounds.most[level] || offered > short_levels;
    if (!all_have_taken) {
      bits.Charge(40.0 + levels);
      entropy::LazyUniform uniform(bits);
      const auto accepts = [&](double log) {
        return uniform.Below(
            entropy::ChanceOf(std::exp(log - bounds.most[level])));
      };
      all_have_taken = accepts(bounds.least[level]);
      if (!taken && accepts(bounds.own[level])) taken = level;
    }
    if (all_have_taken && !taken) taken = level;
  }
  if (!all_have_taken) std::fill(mask.begin(), mask.end(), ~uint64_t{0});
  if (!taken)
    taken = Exponentiate(bounds.own, bounds.weights)
                ? DrawLevel(bounds.weights, bits)
                : 0;
  bounds.in_state[site] = *taken;
  bounds.is_unsure[site] = offered > 1 || !all_have_taken ? 1 : 0;
}

}  // namespace readonce::models

#include "daemon/models/spins/set_heat_bath.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "entropy/draws/by_weight.h"

namespace readonce::models {
namespace {

// If some state may still have accepted nothing after this many offers, the
// site's bounds allow every colour. The carried state, if it has accepted none,
// then draws its colour directly.
constexpr uint32_t kMostOffers = 64;

bool HasColour(std::span<const uint64_t> mask, uint32_t colour) {
  return (mask[colour / 64] >> colour % 64 & 1) != 0;
}

void Exponentiate(const std::vector<double>& logs,
                  std::vector<double>& weights) {
  const double highest = *std::max_element(logs.begin(), logs.end());
  for (size_t i = 0; i < logs.size(); ++i)
    weights[i] = std::exp(logs[i] - highest);
}

uint32_t DrawColour(const std::vector<double>& weights,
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
}

void SetHeatBath::FirstStep(Bounds& bounds, State* state,
                            entropy::BitStream& bits) const {
  bounds.masks.assign(size_t{words_} * adjacency_.vertices(), ~uint64_t{0});
  bounds.is_unsure.assign(adjacency_.vertices(), 1);
  bounds.in_state = state != nullptr ? *state : ArbitraryState();
  for (auto* by_colour :
       {&bounds.least, &bounds.most, &bounds.own, &bounds.weights})
    by_colour->resize(law_.levels);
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

double SetHeatBath::StepWork() const {
  return 10 + (30 + 12.0 * law_.levels) * adjacency_.vertices() +
         (3 + law_.levels / 2.0) *
             static_cast<double>(adjacency_.arcs().size());
}

uint32_t SetHeatBath::Weigh(uint32_t site, Bounds& bounds) const {
  for (uint32_t colour = 0; colour < law_.levels; ++colour)
    bounds.least[colour] = bounds.most[colour] = bounds.own[colour] =
        law_.field(site, colour);
  uint32_t short_colours = 0;
  for (const Adjacency::Arc& arc : adjacency_[site]) {
    const uint32_t in_state = bounds.in_state[arc.to];
    bounds.own[in_state] += arc.weight;
    if (bounds.is_unsure[arc.to] == 0) {
      bounds.least[in_state] += arc.weight;
      bounds.most[in_state] += arc.weight;
      continue;
    }
    // A neighbour that repels lowers one colour. One that attracts fails to
    // raise the others.
    short_colours = std::min(short_colours + (arc.weight < 0 ? 1 : law_.levels),
                             law_.levels);
    std::vector<double>& bound = arc.weight < 0 ? bounds.least : bounds.most;
    const std::span<const uint64_t> mask = MaskOf(arc.to, bounds);
    for (uint32_t colour = 0; colour < law_.levels; ++colour)
      bound[colour] += HasColour(mask, colour) ? arc.weight : 0;
  }
  return short_colours;
}

void SetHeatBath::Update(uint32_t site, Bounds& bounds,
                         entropy::BitStream& bits) const {
  const uint32_t short_colours = Weigh(site, bounds);
  Exponentiate(bounds.most, bounds.weights);
  const std::span<uint64_t> mask = MaskOf(site, bounds);
  std::fill(mask.begin(), mask.end(), 0);
  std::optional<uint32_t> taken;
  uint32_t offered = 0;  // This counts distinct colours.
  bool all_have_taken = false;
  for (uint32_t offers = 0; !all_have_taken && offers < kMostOffers; ++offers) {
    const uint32_t colour = DrawColour(bounds.weights, bits);
    offered += HasColour(mask, colour) ? 0 : 1;
    mask[colour / 64] |= uint64_t{1} << colour % 64;
    all_have_taken =
        bounds.least[colour] == bounds.most[colour] || offered > short_colours;
    if (!all_have_taken) {
      bits.Charge(40.0 + law_.levels);
      entropy::LazyUniform uniform(bits);
      const auto accepts = [&](double log) {
        return uniform.Below(
            entropy::ChanceOf(std::exp(log - bounds.most[colour])));
      };
      all_have_taken = accepts(bounds.least[colour]);
      if (!taken && accepts(bounds.own[colour])) taken = colour;
    }
    if (all_have_taken && !taken) taken = colour;
  }
  if (!all_have_taken) std::fill(mask.begin(), mask.end(), ~uint64_t{0});
  if (!taken) {
    Exponentiate(bounds.own, bounds.weights);
    taken = DrawColour(bounds.weights, bits);
  }
  bounds.in_state[site] = *taken;
  bounds.is_unsure[site] = offered > 1 || !all_have_taken ? 1 : 0;
}

}  // namespace readonce::models

#include "daemon/models/points/gibbs_process.h"

#include <algorithm>
#include <utility>

#include "daemon/models/points/bounds_check.h"

namespace readonce::models {

GibbsProcess::GibbsProcess(std::shared_ptr<const Region> region, double beta,
                           std::shared_ptr<const Interaction> interaction)
    : interaction_(std::move(interaction)),
      proposals_(std::move(region), beta * interaction_->stability(),
                 interaction_->range()) {}

void GibbsProcess::FirstStep(Bounds& bounds, State* state,
                             entropy::BitStream& bits) const {
  bounds.sites.clear();
  if (state != nullptr) bounds.sites = *state;
  bounds.labels.assign(bounds.sites.size(), MakeLabel(kSure, true));
  bounds.variables = 0;
  Scan(/*first=*/true, bounds, bits);
}

void GibbsProcess::EndBlock(Bounds& bounds, State& state,
                            entropy::BitStream& /*bits*/) {
  state.clear();
  for (size_t i = 0; i < bounds.sites.size(); ++i) {
    if (InState(bounds.labels[i])) state.push_back(bounds.sites[i]);
  }
}

void GibbsProcess::Scan(bool first, Bounds& bounds,
                        entropy::BitStream& bits) const {
  CompactVariables(bounds.labels, bounds.variables);
  bounds.sites.swap(bounds.old_sites);
  bounds.labels.swap(bounds.old_labels);
  bounds.sites.clear();
  bounds.labels.clear();
  bounds.unsure = false;
  proposals_.Draw(bounds.sites, bits);
  std::sort(bounds.sites.begin(), bounds.sites.end());

  std::span<const Site> ahead = bounds.old_sites;
  // The proposals that are kept move up to the front.
  for (const Site proposal : bounds.sites) {
    while (!ahead.empty() && ahead.front() < proposal) ahead = ahead.subspan(1);
    bounds.neighbours.clear();
    const auto gather = [&](std::span<const Site> among,
                            const std::vector<Site>& all,
                            const std::vector<Label>& labels) {
      return proposals_.ForEachNear(
          among, proposal, [&](const Site& site, const Place& offset) {
            const Label label = labels[&site - all.data()];
            // In the first sweep only the state is judged.
            if (!first || InState(label))
              bounds.neighbours.push_back(
                  {offset, first ? MakeLabel(kSure, true) : label});
          });
    };
    size_t looked_at = gather(ahead, bounds.old_sites, bounds.old_labels);
    looked_at += gather(std::span(bounds.sites).first(bounds.labels.size()),
                        bounds.sites, bounds.labels);
    bits.Charge(
        static_cast<double>(8 * looked_at + 60 * bounds.neighbours.size()));

    auto [literal, in_state] = interaction_->Judge(bounds.neighbours, bits);
    CheckStateIsInBounds(literal != (in_state ? kRejected : kSure));
    if (first && interaction_->range() > 0) literal = kNewVariable;
    if (literal == kRejected) continue;
    if (literal == kNewVariable) literal = ++bounds.variables << 1;
    bounds.unsure |= literal != kSure;
    bounds.sites[bounds.labels.size()] = proposal;
    bounds.labels.push_back(MakeLabel(literal, in_state));
  }
  bounds.sites.resize(bounds.labels.size());
}

}  // namespace readonce::models

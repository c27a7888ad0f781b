#include "daemon/models/points/cascade/clustered_process.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace readonce::models {
namespace {

// Returns the most that one more point in the window can add to the exponents
// of the given points.
double MostGivenGain(const PointProcess& process, const Saturation& term) {
  const double radius = term.radius();
  // Only those that still lack neighbours can gain.
  std::vector<GivenPoints::Point> lacking;
  for (const GivenPoints::Point& point : process.given->all()) {
    // The count includes the point itself.
    if (process.given->CountWithin(point.at, radius, term.most() + 1) <
        term.most() + 1)
      lacking.push_back(point);
  }
  return GivenPoints(process.region, std::move(lacking)).MostWithin(radius) *
         std::min(term.most(), 1.0);
}

}  // namespace

ClusteredProcess::ClusteredProcess(const PointProcess& whole) : rest(whole) {
  std::erase_if(rest.terms, [&](const auto& term) {
    const auto* const saturation = dynamic_cast<const Saturation*>(term.get());
    if (saturation == nullptr || saturation->gamma() < 1) return false;
    saturations.push_back(*saturation);
    return true;
  });
  std::ranges::stable_sort(saturations, {}, &Saturation::radius);
  rate_per_beta = rest.rate_per_beta();
  range = rest.range();
  for (const Saturation& term : saturations) {
    rate_per_beta *= std::pow(term.gamma(), term.most());
    // A given neighbour's factor depends on its own neighbours.
    range = std::max(range, term.radius() * (rest.given != nullptr ? 2 : 1));
    if (rest.given != nullptr)
      given_stability *= std::pow(term.gamma(), MostGivenGain(rest, term));
  }
  rate_per_beta *= given_stability;
}

double ClusteredProcess::Gain(size_t term, double count, double more) const {
  const Saturation& saturation = saturations[term];
  return std::pow(saturation.gamma(),
                  std::clamp(saturation.most() - count, 0.0, more));
}

}  // namespace readonce::models

#include "daemon/models/points/cascade/clustered_process.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace readonce::models {
namespace {

// Returns the most that one more point in the window can add to the exponents
// of the given points. It errs high by cutting each one's disc into small
// boxes, and adding up all the discs that touch a box.
double MostGivenGain(const PointProcess& process, const Saturation& term) {
  constexpr int kCuts = 6;
  const Region& region = *process.region;
  const int dimensions = region.shape().dimensions;
  const double radius = term.radius();
  // Only those that still lack neighbours can gain.
  std::vector<GivenPoints::Point> lacking;
  for (const GivenPoints::Point& point : process.given->all()) {
    // The count includes the point itself.
    if (process.given->CountWithin(point.at, radius, term.most() + 1) <
        term.most() + 1)
      lacking.push_back(point);
  }
  const GivenPoints gainers(process.region, std::move(lacking));
  const double half = radius / kCuts;  // Half a box's side.
  const double touch = radius + half * std::sqrt(dimensions) * (1 + 1e-6);
  const Box& window = region.support();
  int most = 0;
  std::vector<Place> near;
  for (const GivenPoints::Point& point : gainers.all()) {
    near.clear();
    gainers.ForEachNear({point.at, point.at}, 2 * radius,
                        [&](const GivenPoints::Point& other) {
                          near.push_back(region.Offset(point.at, other.at));
                        });
    if (std::ssize(near) <= most) continue;
    for (int box = 0; box < std::pow(kCuts, dimensions); ++box) {
      Place centre = point.at;
      bool inside = true;
      for (int axis = 0, rest = box; axis < dimensions; ++axis, rest /= kCuts) {
        centre[axis] += half * (2 * (rest % kCuts) + 1) - radius;
        inside &= region.shape().periodic ||
                  (centre[axis] + 2 * half >= window.low[axis] &&
                   centre[axis] - 2 * half <= window.high[axis]);
      }
      if (!inside) continue;
      const Place from = region.Offset(point.at, centre);
      most = std::max<int>(
          most, std::ranges::count_if(near, [&](const Place& other) {
            return SquaredLength(region.Offset(from, other)) < touch * touch;
          }));
    }
  }
  return most * std::min(term.most(), 1.0);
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

#include "daemon/models/points/births_and_deaths.h"

#include <algorithm>
#include <utility>

#include "daemon/models/points/bounds_check.h"
#include "entropy/draws/continuous.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

BirthsAndDeaths::BirthsAndDeaths(std::shared_ptr<const Region> region,
                                 double beta, PairInteraction interaction,
                                 double hard_factor)
    : interaction_(std::move(interaction)),
      hard_factor_(hard_factor),
      proposals_(std::move(region), beta, interaction_.range()) {}

void BirthsAndDeaths::DrawReference(Path& path,
                                    entropy::BitStream& bits) const {
  std::vector<Site> sites;
  proposals_.Draw(sites, bits);
  std::sort(sites.begin(), sites.end());
  path = {};
  for (const Site& site : sites)
    path.points.push_back({site, 0, entropy::DrawExponential(bits)});
}

void BirthsAndDeaths::BeginBlock(Path& path) {
  for (Point& point : path.points) {
    point.upper = true;
    point.lower = false;
  }
}

void BirthsAndDeaths::Advance(Path& path, entropy::BitStream& bits) const {
  std::vector<Point>& points = path.points;
  std::vector<Site> sites;
  proposals_.Draw(sites, bits);
  for (const Site& site : sites) {
    const double birth = bits.Fraction();
    points.push_back({site, birth, birth + entropy::DrawExponential(bits)});
  }
  std::sort(points.begin(), points.end());
  std::vector<Point*> by_birth;
  for (Point& point : points) {
    if (point.birth > 0) by_birth.push_back(&point);
  }
  std::ranges::sort(by_birth,
                    [](Point* a, Point* b) { return a->birth < b->birth; });

  // Points that are yet to be born are in no set, so they count for nothing.
  for (Point* point : by_birth) {
    double given_upper = 1;
    double given_lower = 1;
    double given_state = 1;
    const size_t looked_at = proposals_.ForEachNear(
        std::span<const Point>(points), *point,
        [&](const Point& other, const Place& offset) {
          if (other.death <= point->birth || !(other.upper || other.in_state))
            return;
          const double factor = Factor(offset);
          if (other.upper) given_upper *= factor;
          if (other.lower) given_lower *= factor;
          if (other.in_state) given_state *= factor;
        });
    bits.Charge(12 * static_cast<double>(looked_at));
    const bool known = point->birth >= path.unknown_until;
    entropy::LazyUniform uniform(bits);
    point->upper = uniform.Below(entropy::ChanceOf(given_lower));
    point->lower = known && uniform.Below(entropy::ChanceOf(given_upper));
    point->in_state = uniform.Below(entropy::ChanceOf(given_state));
    CheckStateIsInBounds(point->in_state ? point->upper : !point->lower);
  }

  std::erase_if(points, [](const Point& point) { return point.death <= 1; });
  for (Point& point : points) {
    point.birth = 0;
    point.death -= 1;
  }
  path.unknown_until -= 1;
}

bool BirthsAndDeaths::Coalesced(const Path& path) {
  return path.unknown_until <= 0 &&
         std::ranges::all_of(path.points, [](const Point& point) {
           return point.upper == point.lower;
         });
}

std::vector<Site> BirthsAndDeaths::StateOf(const Path& path) {
  std::vector<Site> state;
  std::ranges::copy_if(path.points, std::back_inserter(state),
                       [](const Point& point) { return point.in_state; });
  return state;
}

double BirthsAndDeaths::Factor(const Place& offset) const {
  const double factor = interaction_.Factor(offset);
  return factor > 0 ? factor : hard_factor_;
}

}  // namespace readonce::models

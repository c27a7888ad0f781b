#include "daemon/models/points/stratified_points.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

namespace readonce::models {
namespace {

// This is the work, in about nanoseconds, to propose a place, and to compare
// two.
constexpr double kWorkAProposal = 150;
constexpr double kWorkAComparison = 10;

bool AreClose(const Place& one, const Place& other, double radius) {
  return SquaredLength({one[0] - other[0], one[1] - other[1], 0}) <
         radius * radius;
}

// It sorts the points along the axis on which they spread most.
bool HasClosePair(std::span<Place> points, double radius,
                  entropy::BitStream& bits) {
  if (radius == 0 || points.size() < 2) return false;
  const auto spread = [&](int axis) {
    const auto [least, most] = std::ranges::minmax(
        points, {}, [&](const Place& place) { return place[axis]; });
    return most[axis] - least[axis];
  };
  const int axis = spread(0) < spread(1) ? 1 : 0;
  std::ranges::sort(points, [&](const Place& one, const Place& other) {
    return std::pair(one[axis], one[1 - axis]) <
           std::pair(other[axis], other[1 - axis]);
  });
  bits.Charge(
      kWorkAComparison *
      static_cast<double>(points.size() * std::bit_width(points.size())));
  for (size_t i = 0; i < points.size(); ++i) {
    size_t j = i + 1;
    for (; j < points.size() && points[j][axis] - points[i][axis] < radius;
         ++j) {
      if (AreClose(points[i], points[j], radius)) return true;
    }
    bits.Charge(kWorkAComparison * static_cast<double>(j - i));
  }
  return false;
}

// Conditioning on the given points binds each point alone, so each may be
// redrawn alone.
Place DrawClearPlace(const Region& region, const GivenPoints* given,
                     double radius, entropy::BitStream& bits) {
  for (;;) {
    bits.Charge(kWorkAProposal);
    const std::optional<Place> place = region.Propose(bits);
    bool is_clear = place.has_value();
    if (is_clear && given != nullptr) {
      given->ForEachNear(
          {*place, *place}, radius, [&](const GivenPoints::Point& point) {
            bits.Charge(kWorkAComparison);
            is_clear = is_clear && !AreClose(*place, point.at, radius);
          });
    }
    if (is_clear) return *place;
  }
}

bool IsNear(const Place& place, const Box& box, double radius) {
  return std::max({box.low[0] - place[0], place[0] - box.high[0],
                   box.low[1] - place[1], place[1] - box.high[1]}) <= radius;
}

}  // namespace

void DrawByRejection(const Region& region, const GivenPoints* given,
                     double radius, entropy::BitStream& bits,
                     std::span<Place> points) {
  do {
    for (Place& point : points)
      point = DrawClearPlace(region, given, radius, bits);
  } while (HasClosePair(points, radius, bits));
}

StratifiedPoints::StratifiedPoints(std::vector<Stratum> strata, double radius)
    : strata_(std::move(strata)),
      radius_(radius),
      starts_{0},
      order_(strata_.size()) {
  for (const Stratum& stratum : strata_)
    starts_.push_back(starts_.back() + stratum.count);
  std::iota(order_.begin(), order_.end(), 0);
  Arrange(order_);
}

Box StratifiedPoints::BoxAround(std::span<const size_t> group) const {
  Box around = strata_[group[0]].box;
  for (const size_t stratum : group) {
    for (const int axis : {0, 1}) {
      around.low[axis] =
          std::min(around.low[axis], strata_[stratum].box.low[axis]);
      around.high[axis] =
          std::max(around.high[axis], strata_[stratum].box.high[axis]);
    }
  }
  return around;
}

void StratifiedPoints::Arrange(std::span<size_t> group) const {
  if (group.size() < 2) return;
  const Box around = BoxAround(group);
  const int axis = around.side(0) < around.side(1) ? 1 : 0;
  std::ranges::sort(group, {}, [&](size_t stratum) {
    const Box& box = strata_[stratum].box;
    return std::tuple(box.low[axis] + box.high[axis],
                      box.low[1 - axis] + box.high[1 - axis], stratum);
  });
  Arrange(group.first(group.size() / 2));
  Arrange(group.subspan(group.size() / 2));
}

void StratifiedPoints::DrawGroup(std::span<const size_t> group,
                                 const DrawStratum& draw_stratum,
                                 entropy::BitStream& bits,
                                 std::span<Place> points) const {
  const auto points_of = [&](size_t stratum) {
    return points.subspan(starts_[stratum], strata_[stratum].count);
  };
  if (group.size() == 1) {
    draw_stratum(group[0], points_of(group[0]));
    return;
  }
  const std::array halves = {group.first(group.size() / 2),
                             group.subspan(group.size() / 2)};
  const std::array boxes = {BoxAround(halves[0]), BoxAround(halves[1])};
  // Only a point near the other half can be in a close pair, and within a half
  // there is none.
  std::vector<Place> near_seam;
  do {
    near_seam.clear();
    for (const int half : {0, 1}) {
      DrawGroup(halves[half], draw_stratum, bits, points);
      for (const size_t stratum : halves[half]) {
        bits.Charge(kWorkAComparison *
                    static_cast<double>(strata_[stratum].count + 1));
        std::ranges::copy_if(points_of(stratum), std::back_inserter(near_seam),
                             [&](const Place& place) {
                               return IsNear(place, boxes[1 - half], radius_);
                             });
      }
    }
  } while (HasClosePair(near_seam, radius_, bits));
}

std::vector<Place> StratifiedPoints::Draw(const DrawStratum& draw_stratum,
                                          entropy::BitStream& bits) const {
  std::vector<Place> points(starts_.back());
  DrawGroup(order_, draw_stratum, bits, points);
  return points;
}

}  // namespace readonce::models

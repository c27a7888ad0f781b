// A point pattern whose statistics are wanted, which finds nearby points.
// Its points may have hidden bits, which it draws only when an answer depends
// on them.
#ifndef READONCE_DAEMON_MODELS_POINTS_PATTERN_H_
#define READONCE_DAEMON_MODELS_POINTS_PATTERN_H_

#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "daemon/models/points/given_points.h"
#include "daemon/models/points/lattice.h"

namespace readonce::models {

// A sample as the sweep, the cascade chain and stitching leave it.
struct HiddenPattern {
  const Lattice* lattice = nullptr;
  std::vector<LazyPoint> points;
};

class Pattern {
 public:
  using Point = GivenPoints::Point;
  struct Pair {
    uint32_t a;
    uint32_t b;
    double rough_distance;
  };

  // The `given` points come first, and then either `plain` or `hidden`, which
  // may be null. The arguments must outlive it. Work is charged to `bits`.
  Pattern(const Region& region, double range, std::span<const Point> given,
          std::span<const Point> plain, HiddenPattern* hidden,
          entropy::BitStream& bits);

  const Region& region() const { return region_; }
  uint32_t size() const { return static_cast<uint32_t>(points_.size()); }
  uint32_t given() const { return given_; }
  uint32_t mark(uint32_t i) const { return points_[i].mark; }

  // These visit the pairs that are within the range, and a few that are barely
  // beyond it. A dense pattern has too many pairs to keep, so each call
  // searches afresh.
  using Visit = absl::FunctionRef<void(const Pair&)>;
  // It visits the pairs of `b` with any other point `a` below `end`.
  void ForEachNear(uint32_t b, uint32_t end, Visit visit);
  // It visits each pair once, with `a` below `b`.
  void ForEachPair(Visit visit) {
    for (uint32_t b = 1; b < size(); ++b) ForEachNear(b, b, visit);
  }

  bool IsCloser(const Pair& pair, double radius) {
    if (std::abs(pair.rough_distance - radius) > doubt_ + 0x1p-40 * radius)
        [[likely]]
      return pair.rough_distance < radius;
    return SquaredLength(Offset(pair)) < radius * radius;
  }
  // These two reveal the points. The offset leads from a to b.
  Place Offset(const Pair& pair) {
    const Place from = PlaceOf(pair.a);
    return region_.Offset(from, PlaceOf(pair.b));
  }
  const Place& PlaceOf(uint32_t i);
  // It holds every place that the point may turn out to have.
  Box BoxOf(uint32_t i) const;
  void Charge(double work) { bits_.Charge(work); }

 private:
  void SortIntoCells();
  int CellAlong(int axis, const Place& at) const;

  const Region& region_;
  const uint32_t given_;
  HiddenPattern* const hidden_;
  entropy::BitStream& bits_;
  // A point with hidden bits stands at the low corner of its box.
  std::vector<Point> points_;
  // The most by which a rough distance can be wrong.
  double doubt_ = 0;
  double range_ = 0;
  // The cells are at least the range wide. Each has a rising list of its
  // points, which starts in `first_`, goes on in `next_` and ends with size().
  std::array<int, 3> cells_ = {1, 1, 1};
  Place scale_ = {};
  std::vector<uint32_t> first_;
  std::vector<uint32_t> next_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_PATTERN_H_

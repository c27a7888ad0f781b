// The Widom-Rowlinson model: points of two marks, each at rate beta, with
// unlike marks never within `radius`.
//
// This is the monotone chain of Häggström, van Lieshout and Møller: given one
// mark, the other is a Poisson process outside its discs. The extreme states
// have a point everywhere, so the first map is a special case.
#ifndef READONCE_DAEMON_MODELS_POINTS_WIDOM_ROWLINSON_H_
#define READONCE_DAEMON_MODELS_POINTS_WIDOM_ROWLINSON_H_

#include <algorithm>
#include <array>
#include <memory>
#include <utility>
#include <vector>

#include "daemon/models/points/bounds_check.h"
#include "daemon/models/regions/poisson_process.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

class WidomRowlinson {
 public:
  struct Point : Site {
    bool sure = false;
    bool in_state = false;
  };
  using State = std::array<std::vector<Point>, 2>;  // By mark, sorted.
  using Bounds = State;                             // All that may be present.

  WidomRowlinson(std::shared_ptr<const Region> region, double beta,
                 double radius)
      : proposals_(std::move(region), beta, radius) {}

  static State ArbitraryState() { return {}; }

  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const {
    bounds[1].clear();
    if (state != nullptr) bounds[1] = (*state)[1];
    Redraw(bounds[0], bounds[1], /*others_anywhere=*/true, bits);
    Redraw(bounds[1], bounds[0], /*others_anywhere=*/false, bits);
  }

  void Step(Bounds& bounds, State* /*state*/, entropy::BitStream& bits) const {
    Redraw(bounds[0], bounds[1], /*others_anywhere=*/false, bits);
    Redraw(bounds[1], bounds[0], /*others_anywhere=*/false, bits);
  }

  static void EndBlock(Bounds& bounds, State& state,
                       entropy::BitStream& /*bits*/) {
    state = bounds;
    for (auto& points : state)
      std::erase_if(points, [](const Point& point) { return !point.in_state; });
  }

  // Mark 1 is drawn last, so it is sure if mark 0 is.
  static bool Coalesced(const Bounds& bounds) { return Gap(bounds) == 0; }
  static ptrdiff_t Gap(const Bounds& bounds) {
    return std::ranges::count(bounds[0], false, &Point::sure);
  }

  double StepWork() const { return 2 * proposals_.Work(); }

 private:
  // Redraws one mark's `points` given the other mark's. With `others_anywhere`,
  // the bounds know nothing about the other mark, so no new point is sure, and
  // `others` are only the carried state's points.
  void Redraw(std::vector<Point>& points, std::span<const Point> others,
              bool others_anywhere, entropy::BitStream& bits) const {
    std::vector<Site> sites;
    proposals_.Draw(sites, bits);
    std::sort(sites.begin(), sites.end());
    points.clear();
    for (const Site& site : sites) {
      Point point{site, !others_anywhere, true};
      bool possible = true;
      const size_t looked_at = proposals_.ForEachNear(
          others, site, [&](const Point& other, const Place&) {
            point.sure = false;
            point.in_state &= !other.in_state;
            possible &= others_anywhere || !other.sure;
          });
      bits.Charge(8 * static_cast<double>(looked_at));
      CheckStateIsInBounds(point.in_state ? possible : !point.sure);
      if (possible) points.push_back(point);
    }
  }

  PoissonProcess proposals_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_WIDOM_ROWLINSON_H_

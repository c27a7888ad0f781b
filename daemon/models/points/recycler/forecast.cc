// Implements forecast.h. The numbers were fitted by hand, and should make
// Formula agree with Charged in the Recycler table of `tests/bench/run
// forecasts`.
#include "daemon/models/points/recycler/forecast.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "daemon/models/points/recycler/layout.h"
#include "daemon/models/regions/weight_range.h"

namespace readonce::models {
namespace {

// The formula is trusted up to this share of the critical crowding.
constexpr double kTrustedShare = 0.85;
// A small place may be somewhat above the critical crowding, but not this far.
constexpr double kHopelessShare = 1.25;

}  // namespace

RecyclerForecast::RecyclerForecast(const PointProcess& process) {
  // These are the integrals of 1 - h and of its square, over the plane.
  constexpr int kRings = 32;
  const double range = std::min(process.range(), process.region->Diameter());
  double area = 0;
  double squares = 0;
  for (int ring = 0; ring < kRings; ++ring) {
    const double conflict =
        1 - process.pairs[0].FactorAt(range * std::sqrt((ring + 0.5) / kRings));
    area += conflict * std::numbers::pi * range * range / kRings;
    squares += conflict * conflict * std::numbers::pi * range * range / kRings;
  }
  // Where conflicts are sure, the two discs that are drawn again overlap more,
  // and have been cleared of kept points. So the critical crowding is higher.
  const double critical = 1.4 + (area > 0 ? 1.2 * squares / area : 0);
  const Region& region = *process.region;
  const double share_a_weight = process.rate() * area / critical;
  const double share = share_a_weight * region.typical_weight();
  const Box& box = region.support();
  const double top = region.shape().raster != nullptr && share < 1
                         ? WeightRange(region.shape(), box).most()
                         : region.typical_weight();
  hopeless = !(share < 1 && share_a_weight * top < kHopelessShare) ||
             !RecyclerLayout::HasRoom(process);
  is_crowded_in_places = share_a_weight * top >= 1;
  // In a window that fills little of its box, most points are drawn in vain.
  trusted = !hopeless && share_a_weight * top < kTrustedShare &&
            region.mass() >= RecyclerLayout::kLeastFilledShare * top *
                                 box.side(0) * box.side(1);

  const double proposals = process.rate() * region.mass();
  const double crowding = share * critical;
  conflicts = proposals * 0.4 * crowding / (1 + 0.5 * crowding) /
              (1 - std::min(share, 0.95));
  // With no coin, each pair needs a uniform of its own.
  const auto* const form = process.strauss_form();
  const bool has_coin = form != nullptr && form->core == 0;
  least_work = 100 + 22 * proposals;
  work = least_work + conflicts * (has_coin ? 75 : 170 + 100 * crowding);
  bits = proposals * (20 + 46 / (1 + 0.75 * crowding)) +
         conflicts * (has_coin ? 30 + 15 * crowding : 50 + 70 * crowding);
}

}  // namespace readonce::models

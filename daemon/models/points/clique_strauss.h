// The `direct` method for a Strauss process whose radius spans its region, so
// that every pair interacts. The number of points then has a closed form, and
// given that number the points are independent.
#ifndef READONCE_DAEMON_MODELS_POINTS_CLIQUE_STRAUSS_H_
#define READONCE_DAEMON_MODELS_POINTS_CLIQUE_STRAUSS_H_

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "daemon/models/points/count_weights.h"
#include "daemon/models/regions/poisson_process.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

class CliqueStrauss {
 public:
  CliqueStrauss(std::shared_ptr<const Region> region, double beta, double gamma)
      : region_(std::move(region)) {
    entropy::AppendCumulative(CountWeights(beta * region_->mass(), gamma),
                              counts_);
  }

  std::vector<Site> Draw(entropy::BitStream& bits) const {
    // A polygon's area is not known, so a pattern that strays from it is
    // rejected.
    for (;;) {
      std::vector<Site> sites(entropy::DrawIndex(counts_, bits));
      bits.Charge(50 + 50 * static_cast<double>(sites.size()));
      if (std::all_of(sites.begin(), sites.end(), [&](Site& site) {
            const std::optional<Place> place = region_->Propose(bits);
            site.at = place.value_or(Place());
            return place.has_value();
          })) {
        return sites;
      }
    }
  }

 private:
  std::shared_ptr<const Region> region_;
  std::vector<entropy::Chance> counts_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CLIQUE_STRAUSS_H_

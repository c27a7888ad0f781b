// The marks (types) of a point process, each with its own intensity. Proposals
// are drawn at the total rate, and then take a mark in proportion to the
// intensities at their place.
#ifndef READONCE_DAEMON_MODELS_POINTS_MARKING_H_
#define READONCE_DAEMON_MODELS_POINTS_MARKING_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "daemon/models/points/lattice.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

class Marking {
 public:
  // Each mark's rate is beta times its weight, of which one at least is
  // positive.
  explicit Marking(std::vector<double> weights = {1});
  // Here each mark's rate is also multiplied by its own raster. The rasters
  // share one grid, and the region's raster must be Blend().
  Marking(std::vector<double> weights, std::vector<Raster> rasters);

  uint32_t size() const { return static_cast<uint32_t>(weights_.size()); }
  // These leave out the marks' own rasters, which Draw() applies.
  const std::vector<double>& weights() const { return weights_; }
  double total() const { return total_; }
  // Returns the mean of the rasters, weighted by the marks' weights.
  Raster Blend() const;

  // Draws the mark of a proposal that has survived thinning. It reveals the
  // point only if that may lie in more than one cell of the rasters.
  uint32_t Draw(LazyPoint& point, const Lattice& lattice,
                entropy::BitStream& bits) const;
  // Unless the marks have rasters, this draws one with no regard to the place.
  bool has_rasters() const { return rasters_ != nullptr; }
  uint32_t Draw(entropy::BitStream& bits) const {
    constexpr size_t kFewMarks = 4;
    if (size() > kFewMarks)
      return static_cast<uint32_t>(entropy::DrawIndex(cumulative_, bits));
    // This gives the same, with no branch to mispredict.
    entropy::LazyUniform uniform(bits);
    uint32_t mark = 0;
    for (uint32_t i = 0; i + 1 < size(); ++i)
      mark += uniform.Below(cumulative_[i]) ? 0 : 1;
    return mark;
  }

 private:
  std::vector<double> weights_;
  double total_;
  std::vector<entropy::Chance> cumulative_;
  std::shared_ptr<const std::vector<Raster>> rasters_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_MARKING_H_

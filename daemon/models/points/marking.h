#ifndef READONCE_DAEMON_MODELS_POINTS_MARKING_H_
#define READONCE_DAEMON_MODELS_POINTS_MARKING_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "daemon/models/points/lattice.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

// The marks of a Poisson process, each with its own intensity.
class Marking {
 public:
  // Each mark's rate is beta times its weight, of which one at least is
  // positive.
  explicit Marking(std::vector<double> weights = {1});
  // And times its own raster. These have one grid, and Blend() must be the
  // region's.
  Marking(std::vector<double> weights, std::vector<Raster> rasters);

  uint32_t size() const { return static_cast<uint32_t>(weights_.size()); }
  const std::vector<double>& weights() const { return weights_; }
  double total() const { return total_; }
  // The mean of the rasters, by the weights.
  Raster Blend() const;

  // For a proposal that the region has kept. It reveals the point only if that
  // may lie in either of two cells.
  uint32_t Draw(LazyPoint& point, const Lattice& lattice,
                entropy::BitStream& bits) const;

 private:
  std::vector<double> weights_;
  double total_;
  std::vector<entropy::Chance> cumulative_;
  std::shared_ptr<const std::vector<Raster>> rasters_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_MARKING_H_

// The Ising model on a grid: spins s of -1 and 1 with weight exp(beta * (sum
// over edges of s s' + field * sum of s)). It is sampled by coupling from the
// past, with the bit-parallel sweeps of heat_bath.h.
#ifndef READONCE_DAEMON_MODELS_SPINS_GRID_ISING_H_
#define READONCE_DAEMON_MODELS_SPINS_GRID_ISING_H_

#include <cstdint>
#include <span>
#include <vector>

#include "daemon/models/spins/heat_bath.h"
#include "daemon/models/spins/packed_grid.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

class GridIsing {
 public:
  struct Parameters {
    GridShape shape;  // At most 2^26 sites.
    double beta = 0;
    double field = 0;
  };

  // Spins as PackedGrid lays them out; a set bit is up.
  using State = std::vector<uint64_t>;
  // Every state lies between these two, site by site.
  struct Bounds {
    State lower;
    State upper;
    // Once the bounds have met, they are not kept up to date.
    bool met = false;
  };

  explicit GridIsing(const Parameters& parameters);

  State ArbitraryState() const { return all_down_; }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  static bool Coalesced(const Bounds& bounds) { return bounds.met; }
  static double Gap(const Bounds& bounds);
  double StepWork() const { return step_work_; }

  // Writes every site's spin, in row-major order.
  void Unpack(const State& state, std::span<int32_t> spins) const;

 private:
  PackedGrid grid_;
  HeatBath heat_bath_;
  bool ferromagnetic_;
  State all_down_;
  double step_work_ = 0;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_SPINS_GRID_ISING_H_

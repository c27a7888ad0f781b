#ifndef READONCE_DAEMON_MODELS_POINTS_STRAUSS_H_
#define READONCE_DAEMON_MODELS_POINTS_STRAUSS_H_

#include <cstdint>
#include <vector>

#include "daemon/models/points/sweep.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// The Strauss process in a box with a free boundary. Its density against a unit
// Poisson process is beta^points * gamma^(pairs closer than radius). With
// gamma = 0 it is the hard-core process.
class Strauss {
 public:
  struct Parameters {
    double beta = 1;                      // At least 0.
    double gamma = 1;                     // From 0 to 1.
    double radius = 0;                    // At least 0.
    std::vector<double> window = {1, 1};  // One to three positive sides.
    double origin = 0;                    // Where each of them starts.

    // Proposals a sweep, on average. At most kMaxProposals.
    double MeanProposals() const;
  };
  static constexpr double kMaxProposals = 3e7;

  // Grid coordinates in the order of the scan, those of one point together.
  using State = std::vector<uint64_t>;
  using Bounds = SweepBounds;

  explicit Strauss(const Parameters& parameters);

  static State ArbitraryState() { return {}; }
  void FirstStep(Bounds& bounds, State* state, entropy::BitStream& bits) const;
  void Step(Bounds& bounds, State* /*state*/, entropy::BitStream& bits) const {
    Sweep(rule_, /*first=*/false, bounds, bits);
  }
  void EndBlock(Bounds& bounds, State& state, entropy::BitStream& bits) const;
  static bool Coalesced(const Bounds& bounds) { return !bounds.unsure; }
  double StepWork() const { return step_work_; }

  int dimensions() const { return rule_.grid.dimensions(); }
  // The points' positions along the window's side number `side`.
  std::vector<double> Positions(const State& state, int side) const;

 private:
  Strauss(const Parameters& parameters, const CellGrid& grid);

  double mean_proposals_;
  SweepRule rule_;
  double step_work_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STRAUSS_H_

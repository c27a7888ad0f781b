// Implements forecast.h. A piece takes exp(energy) attempts on average, and
// each attempt costs the piece's own work plus the whole cost of both halves.
// pieces.cc says where the estimates come from, and how to fit them again.
#include "daemon/models/points/stitch/forecast.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace readonce::models {
namespace {

// A depth's tallies are blended with the correction of the depth below, which
// counts as much as this many of the rarer outcome, success or failure.
constexpr double kPriorEvidence = 30;
// Costs are capped here so that they cannot overflow. Such a cost is hopeless
// anyway.
constexpr double kHopelessWork = 1e100;

// Returns, for each depth, the factor by which to multiply the pieces' energies
// so that they match the acceptances in `tallies`. With no tallies each is 1.
std::vector<double> Corrections(const Pieces& pieces,
                                std::span<const Tally> tallies) {
  struct Sums {
    double attempts = 0;
    double accepted = 0;
    double energy = 0;
  };
  std::vector<Sums> by_depth(pieces.depths());
  for (size_t i = 0; i < tallies.size(); ++i) {
    const Piece& piece = pieces.all()[i];
    // A plain leaf's energy covers only its thinning, but its tally also counts
    // failures of its open pairs, so the two cannot be compared.
    if (piece.energy == 0 || piece.kind == Piece::kPlainLeaf) continue;
    Sums& sums = by_depth[piece.depth];
    sums.attempts += static_cast<double>(tallies[i].attempts);
    sums.accepted += static_cast<double>(tallies[i].accepted);
    sums.energy += static_cast<double>(tallies[i].attempts) * piece.energy;
  }
  std::vector<double> corrections(pieces.depths());
  double correction = 1;
  for (size_t depth = pieces.depths(); depth-- > 0;) {
    if (const Sums& sums = by_depth[depth]; sums.attempts > 0) {
      // Add some imaginary attempts that fared as the depth below predicts.
      const double energy = sums.energy / sums.attempts;
      const double foreseen =
          std::max(std::exp(-correction * energy), 1 / kHopelessWork);
      const double more =
          kPriorEvidence /
          std::max(std::min(foreseen, 1 - foreseen), 1 / kHopelessWork);
      const double accepted =
          (sums.accepted + more * foreseen) / (sums.attempts + more);
      if (accepted < 1) correction = -std::log(accepted) / energy;
    }
    corrections[depth] = correction;
  }
  return corrections;
}

// Returns the cost of revealing an accepted sample's hidden bits.
StitchCost OutputCost(const Pieces& pieces) {
  const double points =
      pieces.root() ? pieces.all()[pieces.root()->piece].points : 0;
  const double coordinates = points * pieces.lattice().dimensions();
  return {50 + 4 * coordinates,
          coordinates * pieces.lattice().PointIn({}).hidden};
}

StitchCost CostWith(const Pieces& pieces,
                    const std::vector<double>& corrections) {
  if (!pieces.complete()) return {kHopelessWork, kHopelessWork};
  std::vector<StitchCost> costs;
  costs.reserve(pieces.all().size());
  for (const Piece& piece : pieces.all()) {
    StitchCost cost{piece.work, piece.bits};
    for (const Piece::Part& half : piece.halves) {
      if (piece.kind != Piece::kHalves) break;
      cost = {cost.work + costs[half.piece].work,
              cost.bits + costs[half.piece].bits};
    }
    const double attempts = std::min(
        std::exp(corrections[piece.depth] * piece.energy), kHopelessWork);
    costs.push_back({std::min(cost.work * attempts, kHopelessWork),
                     std::min(cost.bits * attempts, kHopelessWork)});
  }
  const StitchCost output = OutputCost(pieces);
  if (!pieces.root()) return output;
  const StitchCost& root = costs[pieces.root()->piece];
  return {root.work + output.work, root.bits + output.bits};
}

}  // namespace

StitchCost ForecastStitching(const Pieces& pieces,
                             std::span<const Tally> tallies) {
  return CostWith(pieces, Corrections(pieces, tallies));
}

StitchCost CostOfAttempts(const Pieces& pieces,
                          std::span<const Tally> tallies) {
  StitchCost cost;
  for (size_t i = 0; i < tallies.size(); ++i) {
    cost.work +=
        static_cast<double>(tallies[i].attempts) * pieces.all()[i].work;
    cost.bits +=
        static_cast<double>(tallies[i].attempts) * pieces.all()[i].bits;
  }
  if (!pieces.root()) return cost;
  const StitchCost output = OutputCost(pieces);
  const auto samples =
      static_cast<double>(tallies[pieces.root()->piece].accepted);
  return {cost.work + samples * output.work, cost.bits + samples * output.bits};
}

double LeastStitchingWork(const Pieces& pieces) {
  return CostWith(pieces, std::vector<double>(pieces.depths())).work;
}

}  // namespace readonce::models

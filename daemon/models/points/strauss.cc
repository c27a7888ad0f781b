#include "daemon/models/points/strauss.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace readonce::models {
namespace {

// With gamma = 1 no pair matters, however close.
double Range(const Strauss::Parameters& parameters) {
  return parameters.gamma < 1 ? parameters.radius : 0;
}

// Fitted to timings of sweeps whose points stay unsure, the slowest kind.
double SweepWork(const CellGrid& grid, double proposals) {
  double candidates = proposals / grid.total_cells();
  for (int axis = 0; axis < grid.dimensions(); ++axis) {
    candidates *= std::min(grid.cells(axis), 3U);
  }
  const double per_proposal =
      15.0 * grid.dimensions() + candidates * std::log2(2 + candidates);
  return 100 + proposals * (20 + per_proposal);
}

}  // namespace

double Strauss::Parameters::MeanProposals() const {
  double volume = 1;
  for (const double side : window) volume *= side;
  return beta * volume;
}

Strauss::Strauss(const Parameters& parameters)
    : Strauss(parameters, CellGrid(parameters.window, parameters.origin,
                                   Range(parameters), parameters.beta)) {}

// A proposal with k neighbours is accepted with probability gamma^k, its
// conditional intensity over beta.
Strauss::Strauss(const Parameters& parameters, const CellGrid& grid)
    : mean_proposals_(parameters.MeanProposals()),
      rule_{grid, Proposals(mean_proposals_ / grid.total_cells()),
            entropy::Geometric(parameters.gamma)},
      step_work_(SweepWork(grid, mean_proposals_)) {}

void Strauss::FirstStep(Bounds& bounds, State* state,
                        entropy::BitStream& bits) const {
  for (SweptPoints* points : {&bounds.points, &bounds.old_points}) {
    points->Reserve(rule_.grid, static_cast<uint32_t>(mean_proposals_));
  }
  if (state != nullptr) {
    bounds.points.Assign(rule_.grid, *state);
  } else {
    bounds.points.Reset(rule_.grid);
  }
  Sweep(rule_, /*first=*/true, bounds, bits);
}

// Between blocks a state has no hidden bits, so the sample that is output is
// the very state that the next block acts on.
void Strauss::EndBlock(Bounds& bounds, State& state,
                       entropy::BitStream& bits) const {
  SweptPoints& points = bounds.points;
  const size_t width = dimensions();
  state.clear();
  for (size_t i = 0; i < points.size; ++i) {
    if (!InState(points.labels[i])) continue;
    const std::span point(&points.coordinates[i * width], width);
    Reveal(point, bits);
    for (const uint64_t coordinate : point) state.push_back(coordinate);
  }
}

std::vector<double> Strauss::Positions(const State& state, int side) const {
  int axis = 0;
  while (rule_.grid.window_axis(axis) != side) ++axis;
  std::vector<double> positions;
  positions.reserve(state.size() / dimensions());
  for (size_t i = axis; i < state.size(); i += dimensions()) {
    positions.push_back(rule_.grid.Position(axis, state[i]));
  }
  return positions;
}

}  // namespace readonce::models

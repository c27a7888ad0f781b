// One sweep of the continuum.
//
// The scan passes through the window in a fixed order, erasing each old point
// as it passes, and meets Poisson proposals on the way. A proposal is accepted
// if it tolerates its neighbours: the new points behind the scan and the old
// points ahead. docs/exactness.md shows that this preserves the target.
#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_H_

#include <cstdint>
#include <vector>

#include "daemon/models/points/cell_grid.h"
#include "daemon/models/points/literal.h"
#include "daemon/models/points/proposals.h"
#include "daemon/models/points/swept_points.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/geometric.h"

namespace readonce::models {

// The law of a sweep.
struct SweepRule {
  CellGrid grid;
  Proposals proposals;
  entropy::Geometric tolerance;  // The most neighbours a proposal accepts.
};

// After a sweep every state is a subset of that sweep's proposals, so the
// bounds are a list of labelled points. The carried state rides in the labels;
// if there is none, the empty state does.
struct SweepBounds {
  SweptPoints points;
  bool unsure = true;
  uint32_t variables = 0;

  // Scratch space.
  SweptPoints old_points;
  std::vector<Proposals::Point> row_proposals;
  SweptPoints row;  // The same proposals, as arrays.
  std::vector<Label> neighbours;
  std::vector<uint32_t> empty_row;  // Stands for those beyond the window.
};

// Replaces `bounds.points` by their image under a fresh sweep. In the `first`
// sweep of a block the old points are the state alone, and every proposal comes
// out unsure. The result is the same on every vector target.
void Sweep(const SweepRule& rule, bool first, SweepBounds& bounds,
           entropy::BitStream& bits);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_H_

// Vector kernels that find the points near each proposal from their coarse
// coordinates alone. They draw no bits, and their results are the same on every
// vector target.
//
// Surround() is the fast path: for each proposal it tests two windows of
// Bands::kWindow points, the proposals just behind it and the old points just
// ahead. FindCandidates() searches for the neighbours that those windows miss.
#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_GEOMETRY_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_GEOMETRY_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "daemon/models/points/sweep/band_points.h"
#include "daemon/models/points/sweep/sweep_rule.h"

namespace readonce::models {

// One proposal's neighbours, as bit masks. In each mask the low half stands for
// the last kWindow proposals, the latest highest, whether they were rejected or
// not. The high half stands for the old points from `first_ahead` on.
struct Surroundings {
  // These flags in `elsewhere` say where there may be neighbours that the masks
  // lack: in adjoining bands, or in this band beyond the two windows.
  static constexpr uint32_t kInOtherBands = 1;
  static constexpr uint32_t kBeyondWindows = 2;
  // This flag says that the masks are empty, so the whole band must be
  // searched.
  static constexpr uint32_t kUnlisted = 4;

  // These points may be in range.
  uint64_t possible;
  // These are certainly in range, and those that are old points are also sure.
  // This mask is filled only for an interaction of Strauss form, or with the
  // neighbours that SweepRule::by_mark counts.
  uint64_t certain;
  // These two are the same for the hard core of a Strauss form, if it has one.
  uint64_t possible_core;
  uint64_t certain_core;
  // This is the index of the first old point that the scan has not passed.
  uint32_t first_ahead;
  uint32_t elsewhere;
};

// Fills `surroundings` for the proposals from `begin` on. `first_ahead` is that
// of an earlier proposal, or 0. The masks depend on no verdict of this band, so
// the processor can work on many proposals at once.
void Surround(const SweepRule& rule, const BandPoints& proposals,
              const BandPoints& old, uint32_t begin, uint32_t first_ahead,
              std::span<Surroundings> surroundings);

// A point that may be in range of a proposal.
struct Candidate {
  BandPoints* points;
  uint32_t index;
  Label label;
  float squared;  // The squared coarse distance.
};

// A search covers a band's points from `begin` up to `end`. It is reused for
// one proposal after another, in the order of the scan.
struct Search {
  BandPoints* points = nullptr;
  uint32_t begin = 0;
  uint32_t end = 0;
  // The points before this are out of range behind the last proposal.
  uint32_t passed = 0;
};

// Appends to `candidates` the points of `search` that may be in range of a
// proposal, also around a torus, but leaves out rejected ones. Returns how many
// points it looked at.
size_t FindCandidates(const SweepRule& rule, const BandPoints& proposals,
                      uint32_t proposal, Search& search,
                      std::vector<Candidate>& candidates);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_GEOMETRY_H_

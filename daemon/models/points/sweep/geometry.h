// Which points are near a proposal, by their steps alone. The results are the
// same on every vector target.
#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_GEOMETRY_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_GEOMETRY_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "daemon/models/points/sweep/band_points.h"
#include "daemon/models/points/sweep/sweep_rule.h"

namespace readonce::models {

// Where one proposal's neighbours are. In each mask the low half stands for the
// last kWindow proposals, the latest highest, and the high half for the old
// points from `first_ahead` on.
struct Surroundings {
  // Flags for where neighbours may be that the masks lack.
  static constexpr uint32_t kInOtherBands = 1;
  static constexpr uint32_t kBeyondWindows = 2;
  // The masks are empty, and the whole band must be searched.
  static constexpr uint32_t kUnlisted = 4;

  // They may be in range.
  uint64_t possible;
  // They are certainly in range, and if they are old points, sure.
  uint64_t certain;
  // The same two for the Strauss form's core, if it has one.
  uint64_t possible_core;
  uint64_t certain_core;
  uint32_t first_ahead;
  uint32_t elsewhere;
};

// Fills `surroundings` for the proposals from `begin` on. `first_ahead` is that
// of an earlier proposal, or 0. This needs no verdict, so nothing in it waits.
void Surround(const SweepRule& rule, const BandPoints& proposals,
              const BandPoints& old, uint32_t begin, uint32_t first_ahead,
              std::span<Surroundings> surroundings);

// A point that may be in range of a proposal.
struct Candidate {
  BandPoints* points;
  uint32_t index;
  Label label;
  float squared;  // The coarse distance.
};

// Some of a band's points, to be searched for one proposal after another.
struct Search {
  BandPoints* points = nullptr;
  uint32_t begin = 0;
  uint32_t end = 0;
  // The points before this are out of range behind the last proposal.
  uint32_t passed = 0;
};

// Appends those that may be in range of a proposal, also around a torus. It
// leaves out the rejected. Returns how many it looked at.
size_t FindCandidates(const SweepRule& rule, const BandPoints& proposals,
                      uint32_t proposal, Search& search,
                      std::vector<Candidate>& candidates);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_GEOMETRY_H_

// A randomness recycler, after Fill and Huber, for points that repel in pairs.
// Start reading it here; docs/exactness.md has the argument in full.
//
// The points of a Poisson process are tried one at a time. A newcomer
// "conflicts" with each kept point with chance 1 - h. If it has no conflict it
// is kept. At every moment the kept points have the model's law, for that part
// of the intensity which has been tried so far.
//
// After a conflict, the newcomer is thrown away, and so is the lowest of the
// points that it conflicts with, its "rival". That tells us something about the
// other kept points: none conflicts with the rival, and none below the rival
// conflicts with the newcomer. So they have the model's law for a lower
// intensity. The intensity that was lost is made good by new points, which wait
// on a stack to be tried. When none waits and the whole window has been tried,
// the kept points are a sample.
#ifndef READONCE_DAEMON_MODELS_POINTS_RECYCLER_RECYCLER_H_
#define READONCE_DAEMON_MODELS_POINTS_RECYCLER_RECYCLER_H_

#include <array>
#include <cstdint>
#include <vector>

#include "daemon/models/points/recycler/kept_points.h"
#include "daemon/models/points/recycler/layout.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/coin_run.h"

namespace readonce::models {

// This is all that one lane changes. It is apart from Recycler because the
// kernel is compiled once for each vector target.
struct RecyclerSpace {
  // A kept point near a newcomer, and its offset from it in steps.
  struct Neighbour {
    uint32_t shelf;
    uint32_t slot;
    int32_t dx;
    int32_t dy;
  };

  const RecyclerLayout& layout;
  entropy::BitStream& bits;
  TouchedPoints touched{layout.lattice()};
  KeptPoints kept = {};
  entropy::CoinRun coins = {};
  StepPoints waiting = {};
  std::vector<Neighbour> rivals = {};
  // The column of each Poisson point in the present row of cells.
  std::vector<int32_t> columns = {};
  StepPoints sample = {};
};

// Draws any number of exact, independent samples.
class Recycler {
 public:
  // These are the work of drawing a cell's count, of trying a point, of drawing
  // again round a point after a conflict, and of each new or waiting point that
  // this involves. They should make Charged agree with ns in the Recycler table
  // of `tests/bench/run forecasts`.
  static constexpr double kWorkACell = 5;
  static constexpr double kWorkATry = 16;
  static constexpr double kWorkARedraw = 28;
  static constexpr double kWorkARedrawnPoint = 3;

  // `layout.complete()` must be true. The references must outlive it.
  Recycler(const RecyclerLayout& layout, entropy::BitStream& bits)
      : space_{layout, bits} {}

  // Makes the next sample, and returns how many points it has. The result is
  // the same on every vector target.
  uint32_t Draw();
  // One point of that sample, with its bits still hidden.
  LazyPoint HiddenAt(uint32_t index) const {
    return space_.touched.Copy(space_.sample[index]);
  }
  // Reveals the hidden bits of all its `size` points, and writes their places.
  void Reveal(uint32_t size, double* x, double* y);

 private:
  RecyclerSpace space_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_RECYCLER_RECYCLER_H_

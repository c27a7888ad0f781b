#ifndef READONCE_DAEMON_MODELS_POINTS_STITCH_LEAF_POOL_H_
#define READONCE_DAEMON_MODELS_POINTS_STITCH_LEAF_POOL_H_

#include <array>
#include <cstdint>
#include <vector>

#include "daemon/models/points/stitch/pieces.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/coin_run.h"

namespace readonce::models {

// Plain leaves, made many at a time and handed out in order.
//
// Most of the work is on the smallest pieces, where each verdict is a branch
// that cannot be predicted. So a batch of them is proposed and sifted with no
// branch, and the rest are stitched two by two, some levels up. They have no
// place in the window yet. That is enough to flip the coin for each pair that
// is certainly in range. Other pairs are left for when a leaf is placed, and
// may reject it whole.
struct LeafPool {
  struct Leaf {
    uint32_t first;  // Its points' place in the arrays.
    uint32_t count;
    uint32_t open_pairs;  // 0 if none is left.
  };
  // From a leaf's corner. They may be read a vector too far.
  using Arrays = std::array<std::vector<uint32_t>, 3>;

  Leaf Take(const Pieces& pieces, entropy::CoinRun& coins,
            entropy::BitStream& bits) {
    while (next == leaves.size()) [[unlikely]]
      Refill(pieces, coins, bits);
    return leaves[next++];
  }
  // The result is the same on every vector target. It may be no leaf at all.
  void Refill(const Pieces& pieces, entropy::CoinRun& coins,
              entropy::BitStream& bits);

  const PoolLaw* law = nullptr;
  std::vector<Leaf> leaves;
  size_t next = 0;
  Arrays coarse;
  // Batches start small, since a request for one sample wastes the last.
  uint32_t batch = 0;

  // Scratch space.
  Arrays spare;
  std::vector<LeafLaw::Outcome> outcomes;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_LEAF_POOL_H_

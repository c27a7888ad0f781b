// A pool of plain leaves, which are made in batches and handed out in order.
//
// Most of stitching's work is on the smallest pieces, where each verdict is a
// branch that cannot be predicted. So a pool draws a batch of them, drops the
// rejected ones with no branch, and stitches the rest two by two for a few
// levels.
//
// These leaves have no place in the window yet, so no hidden bit can be
// revealed. The pool only tests the pairs that coarse distances settle, and
// only for an interaction of Strauss form. The other pairs stay open until the
// leaf is placed, and may then reject it whole.
#ifndef READONCE_DAEMON_MODELS_POINTS_STITCH_LEAF_POOL_H_
#define READONCE_DAEMON_MODELS_POINTS_STITCH_LEAF_POOL_H_

#include <array>
#include <cstdint>
#include <vector>

#include "daemon/models/points/stitch/pieces.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/coin_run.h"

namespace readonce::models {

struct LeafPool {
  struct Leaf {
    uint32_t first;  // The index of its first point in `coarse`.
    uint32_t count;
    uint32_t open_pairs;  // It is 0 if no pair remains to be tested.
  };
  // These hold coarse coordinates from each leaf's own corner. They may be read
  // one vector beyond the last point.
  using Arrays = std::array<std::vector<uint32_t>, 3>;

  // Returns the next leaf. Its points stay in `coarse` until the next call.
  Leaf Take(const Pieces& pieces, entropy::CoinRun& coins,
            entropy::BitStream& bits) {
    while (next == leaves.size()) [[unlikely]]
      Refill(pieces, coins, bits);
    return leaves[next++];
  }
  // Replaces the leaves by the survivors of a new batch, of which there may be
  // none. The result is the same on every vector target.
  void Refill(const Pieces& pieces, entropy::CoinRun& coins,
              entropy::BitStream& bits);

  const PoolLaw* law = nullptr;
  std::vector<Leaf> leaves;
  size_t next = 0;
  Arrays coarse;
  // This is the number of draws in the last batch. It starts small and doubles,
  // since a request for one sample wastes what is left of its last batch.
  uint32_t batch = 0;

  // Scratch space.
  Arrays spare;
  std::vector<LeafLaw::Outcome> outcomes;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_LEAF_POOL_H_

// Draws a uniform domino tiling directly, by the shuffling of Elkies,
// Kuperberg, Larsen and Propp, which grows a tiling of the Aztec diamond one
// order at a time. Propp's weighted form of it serves for a region within a
// diamond.
//
// Turned by 45 degrees, the places for a domino in a diamond of order n form a
// square of side 2 n. That falls into n^2 "blocks" of 2 by 2 places, each the
// four ways to lay a domino within one square of four cells. The diamond of
// order n - 1 is the same square without its rim.
#ifndef READONCE_DAEMON_MODELS_LATTICES_DOMINO_SHUFFLING_H_
#define READONCE_DAEMON_MODELS_LATTICES_DOMINO_SHUFFLING_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "daemon/models/lattices/board.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

// An Aztec diamond that holds a region, and a tiling of the rest of it.
struct Enclosure {
  // Beyond this order a forbidden domino's weight would not be negligible.
  static constexpr int32_t kHighestOrder = 4096;

  int32_t order = 0;
  // The region's first row and column are these of the diamond's board.
  int32_t top = 0;
  int32_t left = 0;
  // It is empty if the region is the whole diamond.
  Board::Tiling rest = {};

  // Returns the order of the least diamond that might hold the region.
  static int32_t LeastOrder(const Board& region);
  // Tries a few diamonds, from the least up. There may be none, as when a hole
  // has more cells of one colour than of the other.
  static std::optional<Enclosure> Find(const Board& region,
                                       entropy::BitStream& bits);

  // Counts the blocks that a shuffle visits.
  static double Blocks(double order) {
    return order * (order + 1) * (2 * order + 1) / 6;
  }
};

class DominoShuffling {
 public:
  // The region must have a tiling. No bit is drawn from `bits`, but the work is
  // charged to it.
  DominoShuffling(Board region, const Enclosure& enclosure,
                  entropy::BitStream& bits);

  // Returns the logarithm of the number of tilings.
  double log_count() const { return log_count_; }
  // Sets each cell's partner.
  void Draw(std::span<int32_t> partners, entropy::BitStream& bits) const;

 private:
  // Returns the two cells of a place, as a row and column of the diamond's
  // board for each.
  std::array<int32_t, 4> CellsOf(int32_t i, int32_t j) const;
  void Reduce(const Enclosure& enclosure, entropy::BitStream& bits);
  // `fills_diagonal(order, block)` decides how each empty block is filled.
  template <typename Coin>
  std::vector<uint8_t> Shuffle(Coin fills_diagonal,
                               entropy::BitStream& bits) const;

  Board region_;
  int32_t order_;
  int32_t top_;
  int32_t left_;
  double log_count_ = 0;
  // By order and then by block, the chance that an empty block is filled along
  // its main diagonal. It is empty for a whole diamond, where all are a half.
  std::vector<std::vector<entropy::Chance>> chances_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_LATTICES_DOMINO_SHUFFLING_H_

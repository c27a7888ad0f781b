// Domino tilings of any region, as Thurston's height function on the corners of
// its cells. Along the side between two cells, with the black one on the left,
// the height rises by 1, or falls by 3 if a domino lies across that side.
#ifndef READONCE_DAEMON_MODELS_LATTICES_DOMINO_HEIGHTS_H_
#define READONCE_DAEMON_MODELS_LATTICES_DOMINO_HEIGHTS_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "daemon/models/lattices/board.h"
#include "daemon/models/lattices/height_function.h"

namespace readonce::models {

// Two things go beyond a plain height function. Corners whose heights differ by
// the same in every tiling move as one group, as do those of a hole: without
// that the chain would not reach every tiling. And round a hole with more black
// cells than white, or fewer, the height does not return to its start. Some
// sides then have an offset, and the corners beside them are groups of one.
class DominoHeights : public HeightFunction {
 public:
  // `tiling` is any one tiling. Returns nothing if heights would not fit 16
  // bits.
  static std::optional<DominoHeights> Of(const Board& region,
                                         const Board::Tiling& tiling);

  // Sets each cell's partner.
  void Decode(const State& state, std::span<int32_t> partners) const;

  // A side between two cells of the region, from one corner to another with the
  // black cell on its left. Corners are numbered row by row.
  struct Side {
    uint32_t from;
    uint32_t to;
    int32_t black;
    int32_t white;
    int offset =
        0;  // The stored heights rise by this much more than they should.
  };

 private:
  DominoHeights(HeightFunction heights, uint32_t width, std::vector<Side> sides)
      : HeightFunction(std::move(heights)),
        width_(width),
        sides_(std::move(sides)) {}

  // Holds each corner that is not free to move by itself, and adds its group.
  void AddGroups(const std::vector<uint32_t>& group_of);

  uint32_t width_;  // A row has this many corners.
  std::vector<Side> sides_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_LATTICES_DOMINO_HEIGHTS_H_

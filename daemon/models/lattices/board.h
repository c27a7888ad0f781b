// A region of square cells, and a search for one domino tiling of it.
#ifndef READONCE_DAEMON_MODELS_LATTICES_BOARD_H_
#define READONCE_DAEMON_MODELS_LATTICES_BOARD_H_

#include <array>
#include <cstdint>
#include <vector>

#include "entropy/bit_stream.h"

namespace readonce::models {

// Cells are numbered row by row, and are coloured like a chessboard.
struct Board {
  // A tiling gives each cell's partner, or this for a cell that has none.
  static constexpr int32_t kNone = -1;
  using Tiling = std::vector<int32_t>;

  int32_t rows = 0;
  int32_t columns = 0;
  std::vector<uint8_t> inside;  // By cell, 1 if it is in the region.

  static Board Rectangle(int32_t rows, int32_t columns);
  // The Aztec diamond has rows of 2, 4, ... 2 `order` cells, and then the same
  // in reverse.
  static Board Aztec(int32_t order);

  int32_t cells() const { return rows * columns; }
  bool IsBlack(int32_t cell) const {
    return (cell / columns + cell % columns) % 2 == 0;
  }
  // Returns kNone for a cell that is not in the region.
  int32_t At(int32_t row, int32_t column) const {
    return row >= 0 && row < rows && column >= 0 && column < columns &&
                   inside[row * columns + column] != 0
               ? row * columns + column
               : kNone;
  }
  std::array<int32_t, 4> Around(int32_t cell) const {
    const int32_t row = cell / columns;
    const int32_t column = cell % columns;
    return {At(row, column + 1), At(row + 1, column), At(row, column - 1),
            At(row - 1, column)};
  }

  // Lays as many dominoes as will fit. If `bits` is given, the work is charged
  // to it.
  Tiling Cover(entropy::BitStream* bits = nullptr) const;
  // Returns a cell of the region that has no partner, or kNone.
  int32_t FirstUncovered(const Tiling& tiling) const;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_LATTICES_BOARD_H_

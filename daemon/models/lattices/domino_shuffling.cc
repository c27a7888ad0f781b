#include "daemon/models/lattices/domino_shuffling.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "daemon/models/elimination/wide.h"

namespace readonce::models {
namespace {

// The least and the greatest row + column of a region's cells, and the same for
// row - column.
struct Diagonals {
  explicit Diagonals(const Board& region) {
    for (int32_t cell = 0; cell < region.cells(); ++cell) {
      if (region.inside[cell] == 0) continue;
      const int32_t row = cell / region.columns;
      const int32_t column = cell % region.columns;
      for (const auto& [i, at] :
           {std::pair(0, row + column), std::pair(1, row - column)}) {
        low[i] = std::min(low[i], at);
        high[i] = std::max(high[i], at);
      }
    }
  }

  std::array<int32_t, 2> low = {INT32_MAX, INT32_MAX};
  std::array<int32_t, 2> high = {INT32_MIN, INT32_MIN};
};

// Returns the enclosure if the diamond holds the region, and the rest has a
// tiling.
std::optional<Enclosure> TryEnclosure(const Board& region, Enclosure enclosure,
                                      entropy::BitStream& bits) {
  Board rest = Board::Aztec(enclosure.order);
  bits.Charge(5.0 * rest.cells());
  for (int32_t cell = 0; cell < region.cells(); ++cell) {
    if (region.inside[cell] == 0) continue;
    const int32_t own = rest.At(cell / region.columns + enclosure.top,
                                cell % region.columns + enclosure.left);
    if (own == Board::kNone) return std::nullopt;
    rest.inside[own] = 0;
  }
  if (std::ranges::count(rest.inside, 1) > 0)
    enclosure.rest = rest.Cover(&bits);
  if (rest.FirstUncovered(enclosure.rest) != Board::kNone) return std::nullopt;
  return enclosure;
}

}  // namespace

int32_t Enclosure::LeastOrder(const Board& region) {
  const auto [low, high] = Diagonals(region);
  return (std::max(high[0] - low[0], high[1] - low[1]) + 1) / 2;
}

std::optional<Enclosure> Enclosure::Find(const Board& region,
                                         entropy::BitStream& bits) {
  const auto [low, high] = Diagonals(region);
  // Four times the row and the column of the region's middle.
  const int32_t row = low[0] + high[0] + low[1] + high[1];
  const int32_t column = low[0] + high[0] - low[1] - high[1];
  const int32_t least = LeastOrder(region);
  for (const int32_t order :
       {least, least + 1, least + 3, least + least / 4 + 5, 2 * least + 8}) {
    // The diamond's middle is a corner of cells. Try the four nearest.
    for (int32_t shift = 0; shift < 4 && order <= kHighestOrder; ++shift) {
      if (auto found =
              TryEnclosure(region,
                           {order, order - ((row + 2) >> 2) - shift / 2,
                            order - ((column + 2) >> 2) - shift % 2},
                           bits))
        return found;
    }
  }
  return std::nullopt;
}

DominoShuffling::DominoShuffling(Board region, const Enclosure& enclosure,
                                 entropy::BitStream& bits)
    : region_(std::move(region)),
      order_(enclosure.order),
      top_(enclosure.top),
      left_(enclosure.left) {
  if (enclosure.rest.empty()) {
    // Each order k fills k more blocks than it empties, each in one of two
    // ways.
    log_count_ = std::numbers::ln2 * order_ * (order_ + 1) / 2;
  } else {
    Reduce(enclosure, bits);
  }
}

// A cell of the diamond lies at p = row + column - order + 1 and q = row -
// column + order, whose sum is odd. The place (i, j) is the square from (i, j)
// to (i + 1, j + 1), and so has two cells at opposite corners.
std::array<int32_t, 4> DominoShuffling::CellsOf(int32_t i, int32_t j) const {
  const auto row = [&](int32_t p, int32_t q) { return (p + q - 1) / 2; };
  const auto column = [&](int32_t p, int32_t q) {
    return (p - q - 1 + 2 * order_) / 2;
  };
  const int32_t q = (i + j) % 2 == 1 ? j : j + 1;
  const int32_t other_q = 2 * j + 1 - q;
  return {row(i, q), column(i, q), row(i + 1, other_q), column(i + 1, other_q)};
}

// This is Propp's reduction by urban renewal. It has no subtraction, so each
// weight is right to a few roundings.
void DominoShuffling::Reduce(const Enclosure& enclosure,
                             entropy::BitStream& bits) {
  // A domino that is neither in the region nor in the rest's own tiling has
  // this weight, since 0 would have to be divided by. The diamond has fewer
  // than e^(6e6) tilings, so those that use such a domino get a chance that
  // rounds to 0.
  const Wide forbidden = Wide::Exp(-1e7);
  const int32_t side = 2 * order_;
  std::vector<Wide> weights;
  weights.reserve(static_cast<size_t>(side) * side);
  for (int32_t i = 0; i < side; ++i) {
    for (int32_t j = 0; j < side; ++j) {
      const auto [row, column, other_row, other_column] = CellsOf(i, j);
      const bool is_allowed =
          enclosure.rest[row * side + column] ==
              other_row * side + other_column ||
          (region_.At(row - top_, column - left_) != Board::kNone &&
           region_.At(other_row - top_, other_column - left_) != Board::kNone);
      weights.push_back(is_allowed ? Wide(1) : forbidden);
    }
  }
  chances_.resize(order_ + 1);
  Wide count(1);
  for (int32_t order = order_; order > 0; --order) {
    bits.Charge(30.0 * order * order);
    chances_[order].reserve(static_cast<size_t>(order) * order);
    for (int32_t i = order_ - order; i < order_ + order; i += 2) {
      for (int32_t j = order_ - order; j < order_ + order; j += 2) {
        Wide* const up = &weights[static_cast<size_t>(i) * side + j];
        Wide* const down = up + side;
        const std::array pairs = {up[0] * down[1], up[1] * down[0]};
        const Wide total = Wide::Share(pairs, &chances_[order].emplace_back());
        count = count * total;
        up[0] = std::exchange(down[1], up[0] / total) / total;
        up[1] = std::exchange(down[0], up[1] / total) / total;
      }
    }
  }
  log_count_ = count.Log();
}

// From one order to the next, a block with two dominoes is emptied, a lone
// domino slides to the opposite place, and an empty block gets two.
template <typename Coin>
std::vector<uint8_t> DominoShuffling::Shuffle(Coin fills_diagonal,
                                              entropy::BitStream& bits) const {
  const int32_t side = 2 * order_;
  std::vector<uint8_t> laid(static_cast<size_t>(side) * side);
  for (int32_t order = 1; order <= order_; ++order) {
    bits.Charge(6.0 * order * order);
    size_t block = 0;
    for (int32_t i = order_ - order; i < order_ + order; i += 2) {
      uint8_t* up = &laid[static_cast<size_t>(i) * side + order_ - order];
      for (uint8_t* const end = up + ptrdiff_t{2} * order; up != end;
           up += 2, ++block) {
        uint8_t* const down = up + side;
        const uint8_t a = up[0];
        const uint8_t b = up[1];
        const uint8_t c = down[0];
        const uint8_t d = down[1];
        if ((a | b | c | d) == 0) {
          up[0] = down[1] = fills_diagonal(order, block) ? 1 : 0;
          up[1] = down[0] = 1 - up[0];
        } else {
          up[0] = d & ~a;
          down[1] = a & ~d;
          up[1] = c & ~b;
          down[0] = b & ~c;
        }
      }
    }
  }
  return laid;
}

void DominoShuffling::Draw(std::span<int32_t> partners,
                           entropy::BitStream& bits) const {
  const std::vector<uint8_t> laid =
      chances_.empty()
          ? Shuffle([&](int32_t, size_t) { return bits.Bit(); }, bits)
          : Shuffle(
                [&](int32_t order, size_t block) {
                  return entropy::LazyUniform(bits).Below(
                      chances_[order][block]);
                },
                bits);
  std::ranges::fill(partners, Board::kNone);
  const int32_t side = 2 * order_;
  for (int32_t place = 0; place < side * side; ++place) {
    if (laid[place] == 0) continue;
    const auto [row, column, other_row, other_column] =
        CellsOf(place / side, place % side);
    const int32_t one = region_.At(row - top_, column - left_);
    const int32_t other = region_.At(other_row - top_, other_column - left_);
    if (one != Board::kNone && other != Board::kNone)
      partners[partners[one] = other] = one;
  }
}

}  // namespace readonce::models

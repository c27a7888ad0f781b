#include "daemon/models/spins/packed_grid.h"

#include <algorithm>
#include <optional>

namespace readonce::models {
namespace {

constexpr uint32_t kColours = 4;

uint32_t Colour(GridShape shape, uint32_t row, uint32_t column) {
  // Across the seam of an odd side, two neighbours share a chessboard colour.
  const auto on_seam = [&](uint32_t place, uint32_t side) {
    return shape.Wraps(side) && (side & 1) != 0 && place == side - 1;
  };
  return ((row + column) & 1) +
         (on_seam(row, shape.rows) != on_seam(column, shape.columns) ? 2 : 0);
}

std::optional<uint32_t> Beside(GridShape shape, uint32_t place, uint32_t side,
                               bool forward) {
  if (forward ? place + 1 < side : place > 0) {
    return forward ? place + 1 : place - 1;
  }
  if (!shape.Wraps(side)) return std::nullopt;
  return forward ? 0 : side - 1;
}

std::optional<size_t> Neighbour(GridShape shape, uint32_t row, uint32_t column,
                                int direction) {
  const bool forward = (direction & 1) != 0;
  if (direction < 2) {
    const auto other = Beside(shape, row, shape.rows, forward);
    if (!other) return std::nullopt;
    return size_t{*other} * shape.columns + column;
  }
  const auto other = Beside(shape, column, shape.columns, forward);
  if (!other) return std::nullopt;
  return size_t{row} * shape.columns + *other;
}

// Calls visit(row, column) for each site of one colour, in row-major order.
template <typename Visit>
void ForEachSite(GridShape shape, uint32_t colour, Visit visit) {
  for (uint32_t row = 0; row < shape.rows; ++row) {
    for (uint32_t column = (row + colour) & 1; column < shape.columns;
         column += 2) {
      if (Colour(shape, row, column) == colour) visit(row, column);
    }
  }
}

}  // namespace

PackedGrid::PackedGrid(GridShape shape)
    : shape_(shape), bit_of_site_(size_t{shape.rows} * shape.columns) {
  uint32_t bit = 64 * kFirstWord;
  for (uint32_t colour = 0; colour < kColours; ++colour) {
    ForEachSite(shape, colour, [&](uint32_t row, uint32_t column) {
      bit_of_site_[size_t{row} * shape.columns + column] = bit++;
    });
    bit = (bit + 63) / 64 * 64;
    colour_ends_.push_back(bit / 64 - kFirstWord);
  }

  words_.reserve(bit / 64 - kFirstWord);
  Fetches fetches;
  for (uint32_t colour = 0; colour < kColours; ++colour) {
    ForEachSite(shape, colour, [&](uint32_t row, uint32_t column) {
      AddSite(row, column, fetches);
    });
  }
  FinishWord(words_.back(), fetches);
}

void PackedGrid::AddSite(uint32_t row, uint32_t column, Fetches& fetches) {
  const uint32_t place =
      bit_of_site_[size_t{row} * shape_.columns + column] & 63;
  if (place == 0) {
    if (!words_.empty()) FinishWord(words_.back(), fetches);
    words_.emplace_back();
  }
  const uint64_t site = uint64_t{1} << place;
  bool odd = false;
  for (int direction = 0; direction < kDirections; ++direction) {
    const std::optional<size_t> neighbour =
        Neighbour(shape_, row, column, direction);
    if (!neighbour) {
      odd = !odd;
      if (odd) continue;
    }
    // Every second missing neighbour is fetched from the padding.
    const uint32_t start = neighbour ? bit_of_site_[*neighbour] - place : 0;
    std::vector<Fetch>& known = fetches[direction];
    const auto fetch =
        std::find_if(known.begin(), known.end(),
                     [&](const Fetch& other) { return other.start == start; });
    if (fetch != known.end()) {
      fetch->mask |= site;
    } else {
      known.push_back({site, start, static_cast<uint32_t>(direction)});
    }
  }
  words_.back().sites |= site;
  if (odd) words_.back().odd |= site;
}

void PackedGrid::FinishWord(Word& word, Fetches& fetches) {
  word.extras_begin = static_cast<uint32_t>(extras_.size());
  for (int direction = 0; direction < kDirections; ++direction) {
    std::vector<Fetch>& known = fetches[direction];
    if (known.empty()) continue;
    word.main[direction] = known.front();
    extras_.insert(extras_.end(), known.begin() + 1, known.end());
    known.clear();
  }
  word.extras_end = static_cast<uint32_t>(extras_.size());
}

}  // namespace readonce::models

#include "daemon/models/spins/packed_grid.h"

#include <algorithm>
#include <optional>

namespace readonce::models {
namespace {

constexpr uint32_t kColours = 4;

uint32_t Colour(GridShape shape, uint32_t row, uint32_t column) {
  // Across the seam of an odd side, two neighbours share a chessboard colour.
  const auto on_seam = [&](uint32_t place, GridShape::Axis axis) {
    const uint32_t side = shape.side(axis);
    return shape.Wraps(axis) && (side & 1) != 0 && place == side - 1;
  };
  return ((row + column) & 1) +
         (on_seam(row, GridShape::kRows) != on_seam(column, GridShape::kColumns)
              ? 2
              : 0);
}

std::optional<uint32_t> Beside(GridShape shape, uint32_t place,
                               GridShape::Axis axis, bool forward) {
  const uint32_t side = shape.side(axis);
  if (forward ? place + 1 < side : place > 0) {
    return forward ? place + 1 : place - 1;
  }
  if (!shape.Wraps(axis)) return std::nullopt;
  return forward ? 0 : side - 1;
}

std::optional<size_t> Neighbour(GridShape shape, uint32_t row, uint32_t column,
                                uint32_t direction) {
  const bool forward = (direction & 1) != 0;
  if (direction < 2) {
    const auto other = Beside(shape, row, GridShape::kRows, forward);
    if (!other) return std::nullopt;
    return size_t{*other} * shape.columns + column;
  }
  const auto other = Beside(shape, column, GridShape::kColumns, forward);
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
  uint32_t bit = 64 * kPadding;
  for (uint32_t colour = 0; colour < kColours; ++colour) {
    ForEachSite(shape, colour, [&](uint32_t row, uint32_t column) {
      bit_of_site_[size_t{row} * shape.columns + column] = bit++;
    });
    bit = (bit + 63) / 64 * 64;
  }
  for (uint32_t colour = 0; colour < kColours; ++colour) {
    size_t count = 0;
    ForEachSite(shape, colour, [&](uint32_t row, uint32_t column) {
      if (count++ % (64 * kBatchWords) == 0) {
        if (!batches_.empty()) SplitSparseFetches(batches_.back());
        batches_.emplace_back().first_word =
            bit_of_site_[size_t{row} * shape.columns + column] / 64;
      }
      AddSite(row, column);
    });
  }
  SplitSparseFetches(batches_.back());
}

void PackedGrid::AddSite(uint32_t row, uint32_t column) {
  Batch& batch = batches_.back();
  const uint32_t place = bit_of_site_[size_t{row} * shape_.columns + column] -
                         64 * batch.first_word;
  const uint64_t site = uint64_t{1} << (place & 63);
  bool odd = false;
  for (uint32_t direction = 0; direction < kDirections; ++direction) {
    const std::optional<size_t> neighbour =
        Neighbour(shape_, row, column, direction);
    if (!neighbour) {
      odd = !odd;
      if (odd) continue;
    }
    // Every second missing neighbour is fetched from the padding.
    const uint32_t start = neighbour ? bit_of_site_[*neighbour] - place : 0;
    // Only the latest fetches are searched for a match, since a narrow torus
    // with an odd side has one for nearly every site.
    auto fetch = std::find_if(
        batch.fetches.end() -
            std::min<ptrdiff_t>(std::ssize(batch.fetches), 32),
        batch.fetches.end(), [&](const Fetch& other) {
          return other.start == start && other.direction == direction;
        });
    if (fetch == batch.fetches.end())
      fetch = batch.fetches.insert(fetch, {{}, start, direction});
    fetch->masks[place / 64] |= site;
  }
  batch.words = place / 64 + 1;
  batch.sites[place / 64] |= site;
  batch.odd[place / 64] |= odd ? site : 0;
  batch.has_odd |= odd;
}

void PackedGrid::SplitSparseFetches(Batch& batch) {
  std::erase_if(batch.fetches, [&](const Fetch& fetch) {
    if (std::count(fetch.masks.begin(), fetch.masks.end(), 0) <
        std::ssize(fetch.masks) - 1)
      return false;
    const auto word = static_cast<uint16_t>(
        std::ranges::max_element(fetch.masks) - fetch.masks.begin());
    batch.word_fetches.push_back({fetch.masks[word], fetch.start + 64 * word,
                                  static_cast<uint16_t>(fetch.direction),
                                  word});
    return true;
  });
  batch.fetches.shrink_to_fit();
}

}  // namespace readonce::models

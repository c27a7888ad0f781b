#ifndef READONCE_DAEMON_MODELS_POINTS_PROPOSALS_H_
#define READONCE_DAEMON_MODELS_POINTS_PROPOSALS_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "daemon/models/points/cell_grid.h"
#include "entropy/bit_stream.h"
#include "entropy/draws/poisson_slots.h"

namespace readonce::models {

// A homogeneous Poisson process, drawn in the order of the scan. Each cell is
// cut across axis 0 into strips so thin that few hold two points, which leaves
// almost nothing to sort.
class Proposals {
 public:
  using Point = std::array<uint64_t, CellGrid::kMaxDimensions>;

  // Where a sweep has got to: the next strip that may be occupied, counted
  // from the start of the current row, and how many points it holds.
  struct Cursor {
    int64_t strip = -1;
    uint32_t count = 0;
  };

  explicit Proposals(double mean_per_cell)
      : strip_bits_(StripBits(mean_per_cell)),
        strips_(std::ldexp(mean_per_cell, -static_cast<int>(strip_bits_))) {}

  // Replaces `points` by those of the next row, whose cells on the other axes
  // are `row[1]` and `row[2]`.
  template <int kDimensions>
  void DrawRow(const CellGrid& grid, const std::array<uint32_t, 3>& row,
               Cursor& cursor, entropy::BitStream& bits,
               std::vector<Point>& points) const {
    const int64_t strips_in_row = int64_t{grid.cells(0)} << strip_bits_;
    const uint32_t along_bits = kShownBits - strip_bits_;
    points.clear();
    while (cursor.strip < strips_in_row) {
      for (uint32_t i = 0; i < cursor.count; ++i) {
        uint64_t shown = bits.Bits(along_bits + (kDimensions - 1) * kShownBits);
        Point& point = points.emplace_back();
        for (int axis = 1; axis < kDimensions; ++axis) {
          point[axis] = uint64_t{row[axis]} << 32 |
                        (shown & ((1U << kShownBits) - 1)) << kHiddenBits;
          shown >>= kShownBits;
        }
        point[0] = kHiddenFlag |
                   (static_cast<uint64_t>(cursor.strip) << along_bits | shown)
                       << kHiddenBits;
      }
      if (cursor.count > 1) {
        SortStrip(std::span(points).last(cursor.count), kDimensions, bits);
      }
      const entropy::PoissonSlots::Run run = strips_.Draw(bits);
      cursor = {cursor.strip + 1 + run.empty, run.count};
    }
    cursor.strip -= strips_in_row;
  }

 private:
  static uint32_t StripBits(double mean_per_cell) {
    uint32_t bits = 0;
    while (bits < kShownBits && mean_per_cell > 0.125 * (1U << bits)) ++bits;
    return bits;
  }

  static void SortStrip(std::span<Point> points, size_t dimensions,
                        entropy::BitStream& bits) {
    const auto level = [](const Point& a, const Point& b) {
      return a[0] == b[0];
    };
    std::sort(points.begin(), points.end());
    if (std::adjacent_find(points.begin(), points.end(), level) ==
        points.end()) {
      return;
    }
    for (Point& point : points) {
      Reveal(std::span(point).first(dimensions), bits);
    }
    std::sort(points.begin(), points.end());
  }

  uint32_t strip_bits_;
  entropy::PoissonSlots strips_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_PROPOSALS_H_

// One lane's index of its points by cell. It finds the points in a box round a
// place, and keeps track of which the scan has yet to erase. It works on 16-bit
// integers, eight at a time, so its results are the same on every processor.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_POINT_GRID_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_POINT_GRID_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "daemon/models/points/cascade/cells.h"

namespace readonce::models {

template <int kAxes>
class PointGrid {
 public:
  // Empties it. `cells` must outlive its use. The box reaches `range` each way.
  void Reset(const Cells& cells, double range);

  // Returns the point's slot, for Remove(). The scan erases a point that is
  // `due` when it next reaches it. A point is not due only if it was just born
  // in the cell being scanned, at or behind the scan.
  uint32_t Add(uint32_t id, const CellPoint& point, bool due) {
    auto index = static_cast<uint32_t>(point.key >> cell_bits_);
    while (blocks_[index].used == kAllLanes) [[unlikely]]
      index = NextOf(index);
    Block& block = blocks_[index];
    const int lane = std::countr_zero(~uint32_t{block.used});
    // Whole vectors are written, since a search that follows soon reads them
    // whole.
    const auto is_lane =
        std::bit_cast<Lanes>(kLaneNumbers == static_cast<uint16_t>(lane));
    for (int axis = 0; axis < kAxes; ++axis)
      block.at[axis] =
          (block.at[axis] & ~is_lane) | (is_lane & Local(point.steps, axis));
    block.id[lane] = id;
    block.used |= 1U << lane;
    block.due = (block.due & ~(1U << lane)) | uint32_t{due} << lane;
    return index * kLanes + lane;
  }
  void Remove(uint32_t slot) {
    Block& block = blocks_[slot / kLanes];
    block.used &= ~(1U << slot % kLanes);
    const auto is_lane = std::bit_cast<Lanes>(
        kLaneNumbers == static_cast<uint16_t>(slot % kLanes));
    block.at[0] = (block.at[0] & ~is_lane) | (is_lane & kEmpty);
  }

  // Calls visit(id) for each point of the cell that is due. It may remove
  // points. With `is_finished` the scan leaves the cell, and those that remain
  // become due.
  template <typename Visit>
  [[gnu::always_inline]] void ForEachDue(uint32_t cell, bool is_finished,
                                         Visit visit) {
    do {
      Block& block = blocks_[cell];
      for (uint32_t left = block.due; (left &= block.used) != 0;
           left &= left - 1)
        visit(block.id[std::countr_zero(left)]);
      if (is_finished) block.due = kAllLanes;
      cell = block.next;
    } while (cell != 0);
  }

  // Calls visit(id) for each point in the box round a step, and perhaps for
  // some that are barely outside. On a narrow torus a point may come more than
  // once.
  template <typename Visit>
  [[gnu::always_inline]] void ForEachNear(const Steps& steps,
                                          Visit visit) const {
    Search(steps, [&](uint64_t found, const auto& blocks) {
      for (; found != 0; found &= found - 1) {
        const int bit = std::countr_zero(found);
        visit(blocks[bit & 7]->id[bit / 16 + (bit & 8) / 2]);
      }
    });
  }
  bool AnyNear(const Steps& steps) const {
    uint64_t any = 0;
    Search(steps,
           [&](uint64_t found, const auto& /*blocks*/) { any |= found; });
    return any != 0;
  }

 private:
  // Calls visit(found, blocks) with a block of each cell, until none has more.
  // Lane l of blocks[c] is in the box if `found` has the bit 16 (l % 4) + 8 (l
  // / 4) + c.
  template <typename Visit>
  [[gnu::always_inline]] void Search(const Steps& steps, Visit visit) const {
    constexpr int kCells = 1 << kAxes;
    // On each axis: the point's own cell and the nearer one beside it, and
    // where the box begins as seen from each.
    std::array<std::array<uint32_t, 2>, kAxes> share;
    std::array<std::array<Lanes, 2>, kAxes> low;
    for (int axis = 0; axis < kAxes; ++axis) {
      const Axis& own = axes_[axis];
      const Half half = own.halves[(steps[axis] << 1) >> own.bits];
      share[axis] = {half.own, half.beside};
      low[axis][0] =
          Lanes{} + static_cast<uint16_t>(Local(steps, axis) - own.reach);
      low[axis][1] = low[axis][0] + half.shift;
    }
    std::array<const Block*, kCells> blocks;
#pragma GCC unroll 8
    for (int cell = 0; cell < kCells; ++cell) {
      uint32_t index = 0;
      for (int axis = 0; axis < kAxes; ++axis)
        index += share[axis][cell >> axis & 1];
      blocks[cell] = &blocks_[index];
    }
    for (;;) {
      Lanes found = {};  // Each lane gets a bit for each cell.
      uint32_t more = 0;
#pragma GCC unroll 8
      for (int cell = 0; cell < kCells; ++cell) {
        const auto bit = static_cast<uint16_t>(1 << cell);
        Lanes inside = Lanes{} + bit;
        for (int axis = 0; axis < kAxes; ++axis)
          inside &= std::bit_cast<Lanes>(blocks[cell]->at[axis] -
                                             low[axis][cell >> axis & 1] <=
                                         axes_[axis].width);
        found |= inside;
        more |= blocks[cell]->next;
      }
      const auto [first_four, last_four] =
          std::bit_cast<std::array<uint64_t, 2>>(found);
      visit(first_four | last_four << 8, blocks);
      if (more == 0) [[likely]]
        return;
      for (const Block*& block : blocks)
        block = block->next != 0 ? &blocks_[block->next] : &kNoBlock;
    }
  }

  static constexpr int kLanes = 8;
  static constexpr uint32_t kAllLanes = (1 << kLanes) - 1;
  using Lanes [[gnu::vector_size(16)]] = uint16_t;
  static constexpr Lanes kLaneNumbers = {0, 1, 2, 3, 4, 5, 6, 7};
  // A cell's side is 2^12 here, and a box reaches at most two sides each way.
  // No box then holds an empty lane's first coordinate, nor once it is shifted
  // by kNoCell any coordinate at all.
  static constexpr int kSideBits = 12;
  static constexpr uint16_t kSide = 1 << kSideBits;
  static constexpr uint16_t kEmpty = 0x8000;
  static constexpr uint16_t kNoCell = 0x4000;

  // Some of one cell's points. A cell's first block has the cell's number.
  struct Block {
    std::array<Lanes, kAxes> at = {Lanes{} +
                                   kEmpty};  // From the cell's corner.
    uint16_t used = 0;  // These two have a bit for each lane.
    uint16_t due = 0;
    uint32_t next = 0;  // The cell's next block, or 0.
    std::array<uint32_t, kLanes> id = {};
  };
  static constexpr Block kNoBlock = {};

  // One half of a cell, along one axis. `own` and `beside` are that axis's
  // shares of two cells' numbers, and `shift` leads from the second's corner to
  // the first's.
  struct Half {
    uint32_t own;
    uint32_t beside;
    uint16_t shift;
  };
  struct Axis {
    uint32_t bits;  // As in Cells.
    uint16_t reach;
    Lanes width;  // Twice the reach.
    std::vector<Half> halves;
  };

  uint16_t Local(const Steps& steps, int axis) const {
    return (uint64_t{steps[axis]} << kSideBits >> axes_[axis].bits) &
           (kSide - 1);
  }
  // Returns the block after this one, which it adds if there is none.
  [[gnu::noinline]] uint32_t NextOf(uint32_t index) {
    if (blocks_[index].next == 0) {
      blocks_[index].next = static_cast<uint32_t>(blocks_.size());
      blocks_.emplace_back();
    }
    return blocks_[index].next;
  }

  uint32_t cell_bits_ = 0;
  std::array<Axis, kAxes> axes_;
  std::vector<Block> blocks_;
};

template <int kAxes>
void PointGrid<kAxes>::Reset(const Cells& cells, double range) {
  blocks_.assign(cells.size(), kNoBlock);
  cell_bits_ = cells.cell_bits();
  uint32_t stride = 1;
  for (int axis = 0; axis < kAxes; stride *= cells.count(axis++)) {
    const uint32_t count = cells.count(axis);
    const bool is_real = axis < cells.dimensions();
    Axis& own = axes_[axis];
    own.bits = cells.bits(axis);
    // A point may lie anywhere in its step, and Local() rounds down.
    const double steps = is_real ? (range + cells.lattice().rounding()) /
                                           cells.lattice().step(axis) +
                                       1
                                 : 0;
    own.reach = static_cast<uint16_t>(
        std::min(std::ldexp(steps, kSideBits - static_cast<int>(own.bits)) + 2,
                 2.0 * kSide));
    own.width = Lanes{} + static_cast<uint16_t>(2 * own.reach);
    const auto shift = [&](bool at_edge, int side) {
      return at_edge && !(is_real && cells.periodic())
                 ? kNoCell
                 : static_cast<uint16_t>(side);
    };
    own.halves.clear();
    for (uint32_t cell = 0; cell < count; ++cell) {
      own.halves.push_back({cell * stride, (cell + count - 1) % count * stride,
                            shift(cell == 0, kSide)});
      own.halves.push_back({cell * stride, (cell + 1) % count * stride,
                            shift(cell + 1 == count, -kSide)});
    }
  }
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_POINT_GRID_H_

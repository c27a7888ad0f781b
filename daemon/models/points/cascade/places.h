// Draws the places of a cascade chain's proposals: the roots in the order of
// the scan, and a child in its parent's ball. `kAxes` is at least the number of
// dimensions.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_PLACES_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_PLACES_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "daemon/models/points/cascade/cascade_rule.h"

namespace readonce::models {

struct Root {
  CellPoint point;
  CompoundLaw::Shape shape;
};

// Returns the next few roots, and moves `slot` past them. `roots` is scratch
// space. Each pass here has hardly a branch that the processor cannot foresee,
// which is why the roots are not drawn one at a time.
template <int kAxes>
[[gnu::noinline, gnu::flatten]] std::span<Root> DrawRoots(
    const CascadeRule& rule, uint64_t& slot, std::vector<Root>& roots,
    entropy::BitStream& bits) {
  constexpr uint32_t kAtOnce = 64;
  const Cells& cells = rule.cells;
  const uint32_t slot_bits = rule.slot_bits;
  const uint64_t slots = rule.slots;
  if (roots.empty()) roots.resize(kAtOnce);
  uint32_t size = 0;
  while (size < kAtOnce && slot < slots) {
    uint32_t count = 0;  // In the last slot, whose first root is at `size`.
    rule.roots->DrawWhile(bits, slot_bits,
                          [&](entropy::PoissonSlots::Run run, uint64_t within) {
                            slot += run.empty;
                            roots[size].point.key = slot << slot_bits | within;
                            count = slot++ < slots ? run.count : 0;
                            if (count != 1 || size + 1 == kAtOnce) return false;
                            ++size;
                            return true;
                          });
    if (roots.size() < size + count) roots.resize(size + count);
    for (uint32_t i = 1; i < count; ++i)
      roots[size + i].point.key =
          (slot - 1) << slot_bits | bits.Bits(slot_bits);
    std::ranges::sort(std::span(roots).subspan(size, count), {},
                      [](const Root& root) { return root.point.key; });
    size += count;
  }
  // The last slot may overhang.
  while (size > 0 &&
         roots[size - 1].point.key >> cells.cell_bits() >= cells.size())
    --size;

  uint32_t kept = 0;
  for (uint32_t i = 0; i < size; ++i) {
    cells.SetByKey<kAxes>(roots[i].point.key, roots[kept].point);
    kept += rule.MarkAndThin(roots[kept].point, bits) ? 1 : 0;
    // Only their hidden bits can put two roots of one step in order.
    for (uint32_t j = kept;
         j-- > 1 && cells.IsBefore(roots[j].point, roots[j - 1].point, bits);)
      std::swap(roots[j], roots[j - 1]);
  }
  rule.law.DrawRoots(bits, kept, [&](uint32_t i, CompoundLaw::Shape shape) {
    roots[i].shape = shape;
  });
  return std::span(roots).first(kept);
}

// Draws a place within the radius of saturation `term`, and returns false if it
// is outside the window's box. It draws from a box round the parent until
// `accepts(lazy, squared coarse distance)`, which must refuse a near tie that
// turns out too far.
//
// The place is drawn as if space went on for ever, and only then wrapped round
// a torus or found to be outside. So the room that it has is the same
// everywhere.
template <int kAxes, typename Accepts>
bool DrawChild(const CascadeRule& rule, const Steps& parent, uint32_t term,
               CellPoint& child, entropy::BitStream& bits, Accepts accepts) {
  const Cells& cells = rule.cells;
  const Lattice& lattice = cells.lattice();
  const CascadeRule::Disc& disc = rule.discs[term];
  const uint32_t hidden = lattice.PointIn({}).hidden;
  std::array<int64_t, 3> steps = {};
  LazyPoint& lazy = child.lazy;
  for (bool is_placed = false; !is_placed;) {
    bits.Charge(8);
    float squared = 0;
    lazy = {.hidden = hidden};
    for (int axis = 0; axis < kAxes; ++axis) {
      const uint32_t width = disc.box_bits[axis];
      const int64_t apart =
          static_cast<int64_t>(bits.Bits(width)) - (int64_t{1} << width >> 1);
      const float offset = static_cast<float>(apart) * cells.scale(axis);
      squared += offset * offset;
      steps[axis] = parent[axis] + apart;
      lazy.at[axis] = static_cast<uint64_t>(steps[axis]) << hidden;
    }
    is_placed = squared < disc.threshold.possible && accepts(lazy, squared);
  }

  child.steps = {};
  for (int axis = 0; axis < kAxes; ++axis) {
    const int64_t all = lattice.steps()[axis];
    if (steps[axis] < 0 || steps[axis] >= all) [[unlikely]] {
      if (!cells.periodic()) return false;
      const int64_t wrap = steps[axis] < 0 ? all : -all;
      steps[axis] += wrap;
      lazy.at[axis] += static_cast<uint64_t>(wrap) << hidden;
    }
    child.steps[axis] = static_cast<uint32_t>(steps[axis]);
  }
  child.key = cells.KeyOf<kAxes>(child.steps);
  return true;
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_PLACES_H_

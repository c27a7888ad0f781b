#include "daemon/models/lattices/height_function.h"

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <span>

#include "daemon/models/lattices/height_sweep.h"

namespace readonce::models {

HeightFunction::HeightFunction(Rule rule, uint32_t rows, uint32_t columns,
                               entropy::Chance up, const Surface& lowest,
                               const Surface& highest)
    : layout_{
          rule, up, (columns + 2) | 1, (columns / 64 + 1) * size_t{64}, {}} {
  const size_t groups = (rows + 2) * layout_.stride / 128 + 1;
  for (const int colour : {0, 1}) {
    layout_.inner[colour].resize(groups);
    lowest_[colour].resize(64 * groups + 2 * layout_.margin);
  }
  highest_ = lowest_;
  for (uint32_t row = 0; row < rows + 2; ++row) {
    for (uint32_t column = 0; column < columns + 2; ++column) {
      const size_t place = row * layout_.stride + column;
      lowest_[place & 1][layout_.margin + place / 2] =
          static_cast<int16_t>(lowest(row, column));
      highest_[place & 1][layout_.margin + place / 2] =
          static_cast<int16_t>(highest(row, column));
      if (row >= 1 && row <= rows && column >= 1 && column <= columns) {
        layout_.inner[place & 1][place / 128] |= uint64_t{1}
                                                 << (place / 2 & 63);
      }
    }
  }
}

void HeightFunction::FirstStep(Bounds& bounds, State* state,
                               entropy::BitStream& bits) const {
  bounds.lower = lowest_;
  bounds.upper = highest_;
  bounds.met = false;
  Step(bounds, state, bits);
}

void HeightFunction::Step(Bounds& bounds, State* state,
                          entropy::BitStream& bits) const {
  std::array<State*, 3> surfaces = {&bounds.lower, &bounds.upper, state};
  const std::span<State*> moving(surfaces.begin() + (bounds.met ? 2 : 0),
                                 surfaces.end() - (state == nullptr ? 1 : 0));
  if (moving.empty()) return;
  SweepHeights(layout_, moving, bits);
  for (const Group& group : groups_) MoveGroup(group, moving, bits);
  bounds.met = bounds.met || bounds.lower == bounds.upper;
}

// Like a site, a group can rise if all its neighbours are higher, and fall if
// all are lower.
void HeightFunction::MoveGroup(const Group& group,
                               std::span<State* const> surfaces,
                               entropy::BitStream& bits) const {
  std::optional<bool> goes_up;
  for (State* const surface : surfaces) {
    const auto at = [&](uint32_t place) -> int16_t& {
      return (*surface)[place & 1][layout_.margin + place / 2];
    };
    const auto is_higher = [&](const Group::Tie& tie) {
      return at(tie.other) - tie.offset > at(tie.own);
    };
    const bool can_rise = is_higher(group.ties.front());
    if (std::ranges::any_of(group.ties, [&](const Group::Tie& tie) {
          return is_higher(tie) != can_rise;
        }))
      continue;
    if (!goes_up) goes_up = bits.Bit();
    if (*goes_up != can_rise) continue;
    for (const uint32_t site : group.sites)
      at(site) = static_cast<int16_t>(at(site) + (can_rise ? 4 : -4));
  }
}

HeightFunction Lozenges(uint32_t a, uint32_t b, uint32_t c, double q) {
  const auto with_inside = [=](uint32_t inside) {
    return [=](uint32_t row, uint32_t column) {
      if (row == 0 || column == 0) return static_cast<int>(c);
      return row > a || column > b ? 0 : static_cast<int>(inside);
    };
  };
  return {HeightFunction::Rule::kPlanePartition,
          a,
          b,
          entropy::ChanceOf(q / (1 + q)),
          with_inside(0),
          with_inside(c)};
}

HeightFunction AlternatingSigns(uint32_t n) {
  const auto size = static_cast<int>(n);
  return {HeightFunction::Rule::kSquareIce,
          n - 1,
          n - 1,
          entropy::kCertain / 2,
          [](int row, int column) { return std::abs(row - column); },
          [=](int row, int column) {
            return size - std::abs(size - row - column);
          }};
}

int AlternatingSignEntry(const HeightFunction& model,
                         const HeightFunction::State& state, uint32_t row,
                         uint32_t column) {
  return (model.Height(state, row + 1, column) +
          model.Height(state, row, column + 1) -
          model.Height(state, row, column) -
          model.Height(state, row + 1, column + 1)) /
         2;
}

}  // namespace readonce::models

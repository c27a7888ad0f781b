#include "daemon/models/lattices/domino_heights.h"

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <map>
#include <utility>

#include "daemon/shapes/graph.h"

namespace readonce::models {
namespace {

using Side = DominoHeights::Side;

// Counted in steps of 4 from the given tiling's heights, a corner may stand no
// more than 0 or 1 above each of its neighbours. Each such limit is an edge
// from the neighbour, whose weight is one of these.
constexpr double kNoHigher = 1;
constexpr double kOneHigher = 2;

// Lists the sides between two cells of the region, and the limits that all
// sides set.
void ListSides(const Board& region, const Board::Tiling& tiling,
               std::vector<Side>& sides, Graph& limits) {
  const auto width = static_cast<uint32_t>(region.columns + 1);
  limits.vertices = width * (region.rows + 1);
  const auto add = [&](uint32_t from, uint32_t to, int32_t left,
                       int32_t right) {
    if (left == Board::kNone || right == Board::kNone) {
      limits.edges.insert(limits.edges.end(),
                          {{from, to, kNoHigher}, {to, from, kNoHigher}});
      return;
    }
    const Side& side =
        sides.emplace_back(region.IsBlack(left) ? Side{from, to, left, right}
                                                : Side{to, from, right, left});
    const bool is_crossed = tiling[left] == right;
    limits.edges.push_back(
        {side.from, side.to, is_crossed ? kOneHigher : kNoHigher});
    limits.edges.push_back(
        {side.to, side.from, is_crossed ? kNoHigher : kOneHigher});
  };
  for (int32_t row = 0; row <= region.rows; ++row) {
    for (int32_t column = 0; column <= region.columns; ++column) {
      const uint32_t corner = row * width + column;
      if (column < region.columns)
        add(corner, corner + 1, region.At(row - 1, column),
            region.At(row, column));
      if (row < region.rows)
        add(corner, corner + width, region.At(row, column),
            region.At(row, column - 1));
    }
  }
}

// Returns each corner's shortest distance from the rim, in steps of 4. That is
// how far it can rise, or with the limits reversed, fall.
std::vector<int> RoomToMove(const Adjacency& limits) {
  std::vector<int> room(limits.vertices(), INT32_MAX);
  room[0] = 0;
  for (std::deque<uint32_t> queue = {0}; !queue.empty();) {
    const uint32_t corner = queue.front();
    queue.pop_front();
    for (const Adjacency::Arc& arc : limits[corner]) {
      const int reach = room[corner] + (arc.weight == kOneHigher ? 1 : 0);
      if (reach >= room[arc.to]) continue;
      room[arc.to] = reach;
      arc.weight == kOneHigher ? queue.push_back(arc.to)
                               : queue.push_front(arc.to);
    }
  }
  return room;
}

// Returns the given tiling's heights, and sets the offset of each side where
// they cannot agree with it.
std::vector<int> HeightsOf(const Board::Tiling& tiling, uint32_t corners,
                           std::vector<Side>& sides) {
  Graph rises{corners, {}};
  for (const Side& side : sides)
    rises.edges.push_back(
        {side.from, side.to, tiling[side.black] == side.white ? -3.0 : 1.0});
  const Adjacency adjacency(rises);
  std::vector<int> heights(corners);
  std::vector<bool> is_set(corners);
  for (uint32_t start = 0; start < corners; ++start) {
    if (is_set[start]) continue;
    is_set[start] = true;
    for (std::deque<uint32_t> queue = {start}; !queue.empty();
         queue.pop_front()) {
      for (const Adjacency::Arc& arc : adjacency[queue.front()]) {
        if (is_set[arc.to]) continue;
        is_set[arc.to] = true;
        heights[arc.to] =
            heights[queue.front()] +
            static_cast<int>(sides[arc.edge].to == arc.to ? arc.weight
                                                          : -arc.weight);
        queue.push_back(arc.to);
      }
    }
  }
  for (size_t i = 0; i < sides.size(); ++i)
    sides[i].offset = heights[sides[i].to] - heights[sides[i].from] -
                      static_cast<int>(rises.edges[i].weight);
  return heights;
}

}  // namespace

std::optional<DominoHeights> DominoHeights::Of(const Board& region,
                                               const Board::Tiling& tiling) {
  std::vector<Side> sides;
  Graph limits;
  ListSides(region, tiling, sides, limits);
  std::vector<int> highest =
      RoomToMove(Adjacency(limits, Adjacency::Direction::kForwards));
  std::vector<int> lowest =
      RoomToMove(Adjacency(limits, Adjacency::Direction::kBackwards));
  const std::vector<int> heights = HeightsOf(tiling, limits.vertices, sides);
  for (uint32_t corner = 0; corner < limits.vertices; ++corner) {
    highest[corner] = heights[corner] + 4 * highest[corner];
    lowest[corner] = heights[corner] - 4 * lowest[corner];
    if (highest[corner] > INT16_MAX || lowest[corner] < INT16_MIN)
      return std::nullopt;
  }
  const auto width = static_cast<uint32_t>(region.columns + 1);
  DominoHeights chain({Rule::kDominoes, static_cast<uint32_t>(region.rows - 1),
                       width - 2, entropy::kCertain / 2,
                       [&](uint32_t row, uint32_t column) {
                         return lowest[row * width + column];
                       },
                       [&](uint32_t row, uint32_t column) {
                         return highest[row * width + column];
                       }},
                      width, std::move(sides));
  // Corners that can stand no higher than each other, by way of any others, are
  // one group.
  std::erase_if(limits.edges,
                [](const Edge& edge) { return edge.weight == kOneHigher; });
  chain.AddGroups(StrongComponents(limits));
  return chain;
}

void DominoHeights::AddGroups(const std::vector<uint32_t>& group_of) {
  const auto place = [&](uint32_t corner) {
    return Place(corner / width_, corner % width_);
  };
  std::vector<uint32_t> sizes(group_of.size());
  for (const uint32_t group : group_of) ++sizes[group];
  std::vector<bool> has_offset(group_of.size());
  for (const Side& side : sides_) {
    if (side.offset != 0) has_offset[side.from] = has_offset[side.to] = true;
  }
  // The rim's group, which has the first corner, never moves.
  std::map<uint32_t, Group> groups;
  for (uint32_t corner = 0; corner < group_of.size(); ++corner) {
    if (sizes[group_of[corner]] == 1 && !has_offset[corner]) continue;
    Hold(place(corner));
    if (group_of[corner] != group_of[0])
      groups[group_of[corner]].sites.push_back(place(corner));
  }
  const auto tie = [&](uint32_t own, uint32_t other, int offset) {
    if (const auto group = groups.find(group_of[own]);
        group != groups.end() && group_of[own] != group_of[other])
      group->second.ties.push_back({place(own), place(other), offset});
  };
  for (const Side& side : sides_) {
    tie(side.from, side.to, side.offset);
    tie(side.to, side.from, -side.offset);
  }
  for (auto& [number, group] : groups) AddGroup(std::move(group));
}

void DominoHeights::Decode(const State& state,
                           std::span<int32_t> partners) const {
  const auto at = [&](uint32_t corner) {
    return Height(state, corner / width_, corner % width_);
  };
  std::ranges::fill(partners, Board::kNone);
  for (const auto& [from, to, black, white, offset] : sides_) {
    if (at(to) - at(from) - offset < 0)
      partners[partners[black] = white] = black;
  }
}

}  // namespace readonce::models

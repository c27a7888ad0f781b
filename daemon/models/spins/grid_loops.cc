#include "daemon/models/spins/grid_loops.h"

#include <algorithm>
#include <compare>

namespace readonce::models {
namespace {

// Each edge has four "ports", in order round it: a loop comes in at 0 and goes
// out at 1 beside `from`, and at 2 and 3 beside `to`. A closed edge leads 0 to
// 1 and 2 to 3, and an open one leads 0 to 3 and 2 to 1. A fixed "wire" joins
// the ports of two edges that are consecutive round a vertex.
struct Wire {
  uint32_t far_port = 0;  // Port k of edge e is number 4e + k.
  uint8_t seams = 0;      // A bit for each seam of a torus that it crosses.
};

// Returns the wire at each port.
std::vector<Wire> WiresOf(const Graph& graph, const GridShape& grid) {
  // A cylinder can be drawn in the plane, so it needs no seam.
  const bool is_torus =
      grid.Wraps(GridShape::kRows) && grid.Wraps(GridShape::kColumns);
  // Round each vertex, this has the port that comes in to each edge: to the
  // right, along the diagonal, down, and then the opposite three. An edge that
  // wraps counts as lying at `from`, so the wires at `to` cross the seam.
  constexpr uint32_t kNone = ~uint32_t{0};
  std::vector around(graph.vertices,
                     std::array{kNone, kNone, kNone, kNone, kNone, kNone});
  std::vector<Wire> wires(4 * graph.edges.size());
  for (uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
    const uint32_t from = graph.edges[edge].from;
    const uint32_t to = graph.edges[edge].to;
    const auto across = to % grid.columns <=> from % grid.columns;
    const auto down = to / grid.columns <=> from / grid.columns;
    const int way = std::is_eq(down) ? 0 : std::is_eq(across) ? 2 : 1;
    around[from][way] = 4 * edge;
    around[to][way + 3] = 4 * edge + 2;
    if (!is_torus) continue;
    wires[4 * edge + 2].seams = wires[4 * edge + 3].seams =
        (std::is_lt(across) ? 1 : 0) | (std::is_lt(down) ? 2 : 0);
  }
  for (auto& ports : around) {
    const auto count =
        std::remove(ports.begin(), ports.end(), kNone) - ports.begin();
    for (int i = 0; i < count; ++i) {
      const uint32_t out = ports[i] + 1;
      const uint32_t in = ports[(i + 1) % count];
      const uint8_t seams = wires[out].seams ^ wires[in].seams;
      wires[out] = {in, seams};
      wires[in] = {out, seams};
    }
  }
  return wires;
}

}  // namespace

GridLoops::GridLoops(const Graph& graph, const GridShape& grid) {
  const std::vector<Wire> wires = WiresOf(graph, grid);
  // Two neighbouring ports of each edge face the first side, and the other two
  // the last. A wire keeps to one slot if it runs from a port that faces the
  // last side to a later edge's port that faces the first, and crosses no seam.
  std::vector<uint8_t> side_of(wires.size());
  std::vector<uint32_t> slot_of(wires.size());
  const auto continues = [&](uint32_t port) {
    const auto [far_port, seams] = wires[port];
    return far_port / 4 < port / 4 && side_of[far_port] == 1 && seams == 0;
  };
  const auto new_slot = [&](uint8_t seams) {
    seams_.insert(seams_.end(), kMostLayers, seams);
    return static_cast<uint32_t>(seams_.size() - kMostLayers);
  };
  for (uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
    const auto port = [&](uint32_t k) { return 4 * edge + k % 4; };
    const uint32_t start = std::ranges::max({0U, 1U, 2U, 3U}, {}, [&](auto k) {
      return int{continues(port(k))} + int{continues(port(k + 1))};
    });
    for (const uint32_t k : {0, 1}) {
      const uint32_t near = port(start + k);
      const uint32_t far = port(start + 3 - k);
      slot_of[near] = slot_of[far] =
          continues(near) ? slot_of[wires[near].far_port] : new_slot(0);
      side_of[far] = 1;
    }
    places_.push_back({slot_of[port(start)], slot_of[port(start + 1)],
                       start % 2 == 0 ? (1U << kMostLayers) - 1 : 0});
  }

  // Every other wire joins the ends of slots, beyond all the edges. To get from
  // one side to the other, or to be seen at a seam, it takes slots of its own.
  const auto pair = [&](int side, uint32_t one, uint32_t other) {
    bare_mates_[side].resize(seams_.size());
    for (uint32_t layer = 0; layer < kMostLayers; ++layer)
      Pair(bare_mates_[side].data() + layer, one, other);
  };
  for (uint32_t port = 0; port < wires.size(); ++port) {
    const auto [far_port, seams] = wires[port];
    if (far_port > port || (side_of[port] == 0 && continues(port))) continue;
    int side = side_of[port];
    uint32_t slot = slot_of[port];
    for (uint8_t unmarked = seams; unmarked != 0 || side != side_of[far_port];
         unmarked = 0, side = 1 - side) {
      const uint32_t next = new_slot(unmarked);
      for (const int seam : {0, 1}) {
        if ((unmarked >> seam & 1) != 0) on_seam_[seam].push_back(next);
      }
      pair(side, slot, next);
      slot = next;
    }
    pair(side, slot, slot_of[far_port]);
  }
}

void GridLoops::Clear(Strands& strands) const {
  strands.mates = bare_mates_;
  strands.former.resize(2 * kMostLayers * places_.size());
  strands.is_seen.resize(seams_.size() / kMostLayers);
}

// The ends have different loops, and one of those winds round the torus. They
// are then joined just when both loops wind, and no other does.
bool GridLoops::JoinedRoundTheTorus(size_t edge, size_t layer, uint32_t winding,
                                    Strands& strands) const {
  // The edge is put in for the moment, closed, so that every loop is whole.
  const auto [left, right, turns_if_closed] = places_[edge];
  uint32_t* const first = strands.mates[0].data() + layer;
  const uint32_t* const last = strands.mates[1].data() + layer;
  const uint32_t lefts = first[left];
  const uint32_t rights = first[right];
  if (turns_if_closed != 0) {
    // That would close a loop which never comes to the front, so cannot wind.
    if (lefts == right) return false;
    Pair(first, lefts, rights);
    Pair(first, left, right);
  }
  uint8_t* const is_seen = strands.is_seen.data();
  // Marks the slots of a loop, and returns whether it winds.
  const auto mark = [&](uint32_t start, uint8_t seen) {
    uint32_t seams = 0;
    uint32_t slot = start;
    do {
      const uint32_t mate = first[slot];
      slot = last[mate];
      seams ^= seams_[mate] ^ seams_[slot];
      is_seen[mate / kMostLayers] = is_seen[slot / kMostLayers] = seen;
      ++strands.search_steps;
    } while (slot != start);
    return seams != 0;
  };
  // Loops that never cross all wind in the same way, so one seam meets them.
  const std::vector<uint32_t>& on_seam = on_seam_[winding == 1 ? 0 : 1];
  const uint32_t other_end = turns_if_closed != 0 ? lefts : left;
  bool joined = mark(right, 1) && mark(other_end, 1);
  size_t searched = 0;
  for (; joined && searched < on_seam.size(); ++searched) {
    const uint32_t slot = on_seam[searched];
    joined = is_seen[slot / kMostLayers] != 0 || !mark(slot, 1);
  }
  // On a narrow torus the seam is long and a search short, so the marks are
  // cleared as they were made.
  const auto clear = [&](uint32_t slot) {
    if (is_seen[slot / kMostLayers] != 0) mark(slot, 0);
  };
  clear(right);
  clear(other_end);
  std::for_each_n(on_seam.begin(), searched, clear);
  Pair(first, left, lefts);
  Pair(first, right, rights);
  return joined;
}

}  // namespace readonce::models

// The bounds of the chain in star_chain.h, with the carried state inside them.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_STAR_BOUNDS_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_STAR_BOUNDS_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "daemon/models/points/cascade/places.h"

namespace readonce::models {

struct StarPoint {
  LazyPoint lazy;
  bool has_need;
};

struct StarBounds {
  // A time is the high bits of the key of the scan's step, plus a sweep's
  // length if it is in the next sweep. Only the rest of two points' keys, and
  // then their hidden bits, can put equal times in order.
  using Time = int32_t;
  static constexpr Time kPast = -1;
  enum Layer { kCarried, kUpper, kLower, kLayers };

  // Room for some of one cell's points, laid out for vectors. A place in it is
  // free once its point's times have passed.
  static constexpr uint32_t kPlaces = 16;
  struct alignas(64) Shelf {
    using Row = std::array<int32_t, kPlaces>;
    std::array<Row, 2> steps;
    Row scanned;                     // When the scan will erase the point.
    std::array<Row, kLayers> until;  // Its last time in each layer.
  };
  // A cell's first shelf has the cell's number. One that stays empty follows
  // those.
  std::vector<Shelf> shelves;
  std::vector<uint32_t> next;     // Each shelf's successor in its cell, or 0.
  std::vector<StarPoint> points;  // By shelf and place.

  // The two cells in which one half of a cell has its neighbours, along one
  // axis. Each has its share of a cell's number, and what to add to a step to
  // bring it round a torus to that cell.
  struct Side {
    uint32_t share;
    int32_t wrap;
  };
  std::array<std::vector<std::array<Side, 2>>, 2> sides;

  ptrdiff_t unsure = 0;
  uint64_t blocks = 0;  // That it has begun.

  // Scratch space.
  struct Found {
    uint32_t shelf;
    // These have a bit for each place: the neighbours, with any near ties until
    // they are settled, and those that are certainly within the radius.
    uint32_t places;
    uint32_t certain;
  };
  std::vector<Found> found;
  std::vector<Root> roots;
  std::vector<CellPoint> children;
};

// Makes the bounds hold just these points, as the carried state's.
void LoadStars(const CascadeRule& rule, std::span<const StarPoint> state,
               StarBounds& bounds, entropy::BitStream& bits);
// One sweep. In a block's first, unknown points may lie ahead of the scan.
void ScanStars(const CascadeRule& rule, bool is_first, StarBounds& bounds,
               entropy::BitStream& bits);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_STAR_BOUNDS_H_

// The points that one lane of the recycler holds, by cell, and the hidden bits
// that have been revealed of any of its points.
#ifndef READONCE_DAEMON_MODELS_POINTS_RECYCLER_KEPT_POINTS_H_
#define READONCE_DAEMON_MODELS_POINTS_RECYCLER_KEPT_POINTS_H_

#include <array>
#include <cstdint>
#include <vector>

#include "daemon/models/points/lattice.h"

namespace readonce::models {

// A point as the recycler passes it about: its step of the lattice, and its
// number in TouchedPoints, which is 0 while nothing more of it is known.
struct StepPoint {
  int32_t x;
  int32_t y;
  int32_t touched;
};

// A list of such points, with an array for each field. Its user keeps its size.
struct StepPoints {
  StepPoint operator[](size_t i) const { return {x[i], y[i], touched[i]}; }
  void Set(size_t i, const StepPoint& point) {
    x[i] = point.x;
    y[i] = point.y;
    touched[i] = point.touched;
  }
  void Reserve(size_t size) {
    if (size <= room) [[likely]]
      return;
    room = size + size / 8;
    for (std::vector<int32_t>* list : {&x, &y, &touched}) {
      list->reserve(room);
      list->resize(room);
    }
  }

  std::vector<int32_t> x;
  std::vector<int32_t> y;
  std::vector<int32_t> touched;
  size_t room = 0;
};

class TouchedPoints {
 public:
  // `lattice` must outlive it.
  explicit TouchedPoints(const Lattice& lattice) : lattice_(lattice) {}

  void Clear() {
    points_.resize(1);
    free_.clear();
  }
  LazyPoint Copy(const StepPoint& point) const {
    return point.touched != 0
               ? points_[point.touched]
               : lattice_.PointIn({static_cast<uint32_t>(point.x),
                                   static_cast<uint32_t>(point.y), 0});
  }
  // Returns all that is known of a point, so that more of it can be revealed.
  // The result is valid until a point is next touched for the first time.
  LazyPoint& Touch(StepPoint& point) {
    if (point.touched != 0) return points_[point.touched];
    if (free_.empty()) {
      free_.push_back(static_cast<int32_t>(points_.size()));
      points_.emplace_back();
    }
    points_[free_.back()] = Copy(point);
    point.touched = free_.back();
    free_.pop_back();
    return points_[point.touched];
  }
  // Call this for each point that is thrown away.
  void Forget(int32_t touched) {
    if (touched != 0) [[unlikely]]
      free_.push_back(touched);
  }

 private:
  const Lattice& lattice_;
  std::vector<LazyPoint> points_;
  std::vector<int32_t> free_;
};

// Each cell has a shelf, which one vector can search. More shelves are chained
// to it if that one fills up.
struct KeptPoints {
  static constexpr uint32_t kSlots = 8;
  struct alignas(64) Shelf {
    // Steps from the cell's corner: y in the high half, and x in the low.
    std::array<int32_t, kSlots> at;
    std::array<int32_t, kSlots> touched;
  };
  // A shelf's label has a bit for each slot in use, and above those the number
  // of the cell's next shelf, counting from the last cell, or 0.
  static constexpr uint32_t kInUse = (1 << kSlots) - 1;

  void Clear(uint32_t cell_count) {
    cells = cell_count;
    labels.assign(cells, 0);
    shelves.resize(cells);
  }
  // Returns 0 if there is no next shelf.
  uint32_t After(uint32_t shelf) const {
    const uint32_t next = labels[shelf] >> kSlots;
    return next == 0 ? 0 : cells - 1 + next;
  }
  // Returns a shelf of the cell that has a free slot.
  uint32_t RoomIn(uint32_t cell) {
    uint32_t shelf = cell;
    for (; (labels[shelf] & kInUse) == kInUse; shelf = After(shelf)) {
      if (After(shelf) != 0) continue;
      labels.push_back(0);
      // A vector that doubled would take more than its lane has reserved.
      if (shelves.size() == shelves.capacity())
        shelves.reserve(shelves.size() + shelves.size() / 8 + 1);
      shelves.emplace_back();
      labels[shelf] |= (labels.size() - cells) << kSlots;
    }
    return shelf;
  }

  uint32_t cells = 0;
  std::vector<uint32_t> labels;
  std::vector<Shelf> shelves;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_RECYCLER_KEPT_POINTS_H_

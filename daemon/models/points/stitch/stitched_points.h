// The points of the pieces that one lane has drawn so far, as a structure of
// arrays. The points of one piece are consecutive.
//
// A point starts as coarse coordinates, which name its step of the lattice. To
// touch it is to give it a full LazyPoint too, so that it can keep revealed
// bits.
#ifndef READONCE_DAEMON_MODELS_POINTS_STITCH_STITCHED_POINTS_H_
#define READONCE_DAEMON_MODELS_POINTS_STITCH_STITCHED_POINTS_H_

#include <array>
#include <cstdint>
#include <vector>

#include "daemon/models/points/stitch/pieces.h"

namespace readonce::models {

class StitchedPoints {
 public:
  // The arrays have this much spare room, so that a vector may start at any
  // point or just past the last.
  static constexpr uint32_t kPadding = 32;

  // `pieces` must outlive it.
  explicit StitchedPoints(const Pieces& pieces) : pieces_(pieces) { Grow(0); }

  // Makes room for so many points in all. It may move the arrays.
  void Reserve(size_t points) {
    if (points > room_) [[unlikely]]
      Grow(points);
  }

  uint32_t* coarse(int axis) { return coarse_[axis].data(); }
  uint32_t* marks() { return marks_.data(); }
  uint32_t mark(uint32_t index) const { return marks_[index]; }
  // An entry is 0 until its point is touched. Whoever writes a new point must
  // clear its entry.
  uint32_t* touched() { return touched_.data(); }

  // Returns all that is known of a point, so that more of it can be revealed.
  LazyPoint& Touch(uint32_t index) {
    if (touched_[index] == 0) {
      Steps steps{};
      for (int axis = 0; axis < pieces_.lattice().dimensions(); ++axis)
        steps[axis] = coarse_[axis][index] >> pieces_.shift()[axis];
      lazy_[index] = pieces_.lattice().PointIn(steps);
      touched_[index] = 1;
    }
    return lazy_[index];
  }

 private:
  void Grow(size_t points) {
    room_ = points + points / 4 + 2 * kPadding;
    const auto grow = [&](auto& values) {
      values.reserve(room_ + kPadding);
      values.resize(room_ + kPadding);
    };
    for (int axis = 0; axis < pieces_.lattice().dimensions(); ++axis)
      grow(coarse_[axis]);
    grow(marks_);
    grow(touched_);
    grow(lazy_);
  }

  const Pieces& pieces_;
  size_t room_ = 0;
  std::array<std::vector<uint32_t>, 3> coarse_;
  std::vector<uint32_t> marks_;
  std::vector<uint32_t> touched_;
  std::vector<LazyPoint> lazy_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_STITCH_STITCHED_POINTS_H_

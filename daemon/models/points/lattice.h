// Coordinates that are drawn only as far as they are needed.
//
// The lattice cuts the window into small equal boxes, its steps. A new point is
// known only to lie in one step. The bits that place it within the step are
// hidden: not yet drawn, and so uniform and independent of everything so far.
// They stay so as long as each decision is the same for every place that the
// point may still have. So they can wait for a near tie, or for the output.
#ifndef READONCE_DAEMON_MODELS_POINTS_LATTICE_H_
#define READONCE_DAEMON_MODELS_POINTS_LATTICE_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <utility>

#include "daemon/models/points/interval.h"
#include "daemon/models/regions/region.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// A number of the lattice's steps along each axis of the window.
using Steps = std::array<uint32_t, 3>;

// A point whose coordinates may be only partly drawn.
struct LazyPoint {
  // On each axis, the high bits number the step, and the low bits give the
  // place within it.
  std::array<uint64_t, 3> at = {};
  // This many low bits of each coordinate are not yet drawn, and stand as 0.
  uint32_t hidden = 0;
  uint32_t mark = 0;
};

// A region's support, cut into equal steps.
class Lattice {
 public:
  // `steps` are from 1 to 2^30, and 1 beyond the region's dimensions. Revealed
  // points lie on a grid of 2^-32 of `cell` or of a step, whichever is longer.
  Lattice(std::shared_ptr<const Region> region, const Steps& steps,
          double cell);

  const Region& region() const { return *region_; }
  int dimensions() const { return dimensions_; }
  const Steps& steps() const { return steps_; }
  double step(int axis) const { return step_[axis]; }
  // The distance between two points differs by at most this from the distance
  // between their steps.
  double slack() const { return diagonal_ + rounding_; }

  // Rounding to doubles alters a distance by at most this.
  double rounding() const { return rounding_; }

  // Returns a new point in `step`, with all its other bits hidden.
  LazyPoint PointIn(const Steps& step) const {
    return {
        {uint64_t{step[0]} << hidden_bits_, uint64_t{step[1]} << hidden_bits_,
         uint64_t{step[2]} << hidden_bits_},
        hidden_bits_};
  }
  uint32_t StepOf(const LazyPoint& point, int axis) const {
    return static_cast<uint32_t>(point.at[axis] >> hidden_bits_);
  }
  // Returns whether nothing but the point's step has been drawn.
  bool IsUntouched(const LazyPoint& point) const {
    return point.hidden == hidden_bits_;
  }

  // Draws hidden bits until at most `left` remain.
  void Reveal(LazyPoint& point, uint32_t left, entropy::BitStream& bits) const {
    if (point.hidden <= left) return;
    for (int axis = 0; axis < dimensions_; ++axis)
      point.at[axis] |= bits.Bits(point.hidden - left) << left;
    point.hidden = left;
  }
  // Draws all of them, and returns the point as it is output.
  Place Reveal(LazyPoint& point, entropy::BitStream& bits) const {
    Reveal(point, 0, bits);
    return PlaceOf(point.at, 0);
  }
  // The same in two dimensions, with one draw for both.
  std::pair<double, double> RevealInPlane(const LazyPoint& point,
                                          entropy::BitStream& bits) const {
    const uint64_t both = bits.Bits(2 * point.hidden);
    return {
        PlaceOn(0, point.at[0] | (both & ((uint64_t{1} << point.hidden) - 1))),
        PlaceOn(1, point.at[1] | both >> point.hidden)};
  }

  // These return a box that holds every place that the point, or any point in
  // the steps from `low` up to but not including `high`, may turn out to have.
  Box BoxOf(const LazyPoint& point) const;
  Box BoxOf(const Steps& low, const Steps& high) const;

  // Returns bounds on the distance that two points may turn out to have.
  Interval Distance(const LazyPoint& a, const LazyPoint& b) const;

  // The offset between two revealed points, with no wrapping round a torus. The
  // second may lie outside the lattice.
  Place Between(const LazyPoint& from, const LazyPoint& to) const {
    Place offset{};
    for (int axis = 0; axis < dimensions_; ++axis)
      offset[axis] = static_cast<double>(
                         static_cast<int64_t>(to.at[axis] - from.at[axis])) *
                     spacing_[axis];
    return offset;
  }

 private:
  // Converts `at`, plus `more` on each axis, to the window's coordinates. The
  // result never falls as either rises, on which BoxOf() relies.
  Place PlaceOf(const std::array<uint64_t, 3>& at, uint64_t more) const {
    Place place{};
    for (int axis = 0; axis < dimensions_; ++axis)
      place[axis] = PlaceOn(axis, at[axis] + more);
    return place;
  }
  double PlaceOn(int axis, uint64_t at) const {
    const auto index = static_cast<double>(static_cast<int64_t>(at));
    return std::min(box_.low[axis] + (index + 0.5) * spacing_[axis],
                    box_.high[axis]);
  }

  std::shared_ptr<const Region> region_;
  int dimensions_;
  Box box_;
  Steps steps_;
  uint32_t hidden_bits_ = 0;
  Place step_ = {};
  // This is the spacing of the grid on which revealed points lie.
  Place spacing_ = {};
  double diagonal_ = 0;  // The length of a step's diagonal.
  double rounding_ = 0;
};

// About how far apart the points of a Poisson process are in `box`, allowing
// for sides that are shorter than that.
double SpacingOf(const Box& box, int dimensions, double rate);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_LATTICE_H_

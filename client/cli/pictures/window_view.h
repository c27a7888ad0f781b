// Maps a point pattern's window onto a panel. In three dimensions z is up and y
// recedes.
#ifndef READONCE_CLIENT_CLI_PICTURES_WINDOW_VIEW_H_
#define READONCE_CLIENT_CLI_PICTURES_WINDOW_VIEW_H_

#include <array>

#include "client/cli/pictures/interval.h"
#include "client/cli/pictures/panel.h"

namespace readonce::cli {

class WindowView {
 public:
  using Point = std::array<double, 3>;

  // The window is the drawing's, widened to hold any point that lies outside.
  WindowView(const v1::Layout& layout, SampleSpan samples);

  Spot operator()(const Point& point) const;

  int dimensions() const { return dimensions_; }
  const Interval& side(int axis) const { return sides_[axis]; }
  Spot size() const { return size_; }
  // Converts a distance in the window to a length in the panel.
  double Scaled(double distance) const;

  // The edges of the window's bounding box.
  Paths Outline() const;
  Scene Axes() const;

 private:
  // Projects a point onto the plane, unscaled and with y upwards.
  Spot Project(Point point) const;
  // Returns a corner of the window. Bit i of `far` says whether it is at the
  // high end of axis i.
  Point Corner(int far) const;

  int dimensions_;
  std::array<Interval, 3> sides_;
  Spot extent_;
  Spot size_;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_WINDOW_VIEW_H_

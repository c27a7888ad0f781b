#include "client/cli/pictures/window_view.h"

#include <algorithm>

#include "client/cli/pictures/axis.h"

namespace readonce::cli {
namespace {

// In 3-D, a unit step in y is drawn as this vector: about half as long, and at
// about 34 degrees.
constexpr Spot kRecession = {0.42, 0.28};
// The height of a window that is a line.
constexpr double kLineWindowHeight = 28;

}  // namespace

WindowView::WindowView(const v1::Layout& layout, SampleSpan samples)
    : dimensions_(static_cast<int>(std::min(layout.dimensions(), 3U))) {
  const v1::Drawing& drawing = layout.drawing();
  for (int axis = 0; axis < 3; ++axis) {
    Interval& side = sides_[axis];
    if (axis < drawing.low_size() && axis < drawing.high_size()) {
      side.Include(drawing.low(axis));
      side.Include(drawing.high(axis));
    }
    for (const v1::Sample& sample : samples) {
      for (const double at : Coordinates(sample, axis)) side.Include(at);
    }
    side = side.Proper();
  }
  extent_ = Project(Corner(0b111));
  size_ = dimensions_ == 1 ? Spot{kLongestPanel, kLineWindowHeight}
                           : PanelSizeFor(extent_);
}

Spot WindowView::Project(Point point) const {
  for (int axis = 0; axis < 3; ++axis) point[axis] -= sides_[axis].low;
  if (dimensions_ < 3) return {point[0], point[1]};
  return Spot{point[0], point[2]} + kRecession * point[1];
}

WindowView::Point WindowView::Corner(int far) const {
  Point point{};
  for (int axis = 0; axis < 3; ++axis)
    point[axis] = (far >> axis & 1) != 0 ? sides_[axis].high : sides_[axis].low;
  return point;
}

Spot WindowView::operator()(const Point& point) const {
  const Spot flat = Project(point);
  return {flat.x / extent_.x * size_.x,
          (dimensions_ == 1 ? 0.5 : 1 - flat.y / extent_.y) * size_.y};
}

double WindowView::Scaled(double distance) const {
  // A very thin panel has been thickened, so only its longer side is true to
  // scale.
  return size_.x >= size_.y ? distance / extent_.x * size_.x
                            : distance / extent_.y * size_.y;
}

Paths WindowView::Outline() const {
  if (dimensions_ < 3) return Frame(size_);
  Paths edges{{}, false, {{}, {kGrey, 1}, 0.6}};
  for (int far = 0; far <= 0b111; ++far) {
    for (const int step : {0b001, 0b010, 0b100}) {
      if ((far & step) == 0)
        edges.paths.push_back(
            {(*this)(Corner(far)), (*this)(Corner(far | step))});
    }
  }
  return edges;
}

Scene WindowView::Axes() const {
  Scene scene;
  const Spot origin = {0, size_.y};
  if (dimensions_ < 3) {
    AddAxisBelow({sides_[0]}, origin, size_, scene);
    if (dimensions_ == 2) AddAxisOnLeft({sides_[1]}, origin, {}, scene);
    return scene;
  }
  const Spot right = (*this)(Corner(0b001));
  AddAxisBelow({sides_[0], "x"}, origin, right, scene);
  AddAxisOnRight({sides_[1], "y"}, right, (*this)(Corner(0b011)), scene);
  AddAxisOnLeft({sides_[2], "z"}, origin, (*this)(Corner(0b100)), scene);
  return scene;
}

}  // namespace readonce::cli

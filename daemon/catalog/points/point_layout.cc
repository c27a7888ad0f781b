#include "daemon/catalog/points/point_layout.h"

#include <algorithm>

#include "daemon/catalog/points/clip.h"
#include "daemon/catalog/points/point_encoding.h"

namespace readonce::catalog {
namespace {

// With more given points than this, the layout lists none. They could not be
// told apart in a picture, and would bloat the header.
constexpr int kMostShownGiven = 10'000;

// Returns the distance within which points interact markedly. Pictures draw a
// disc of this diameter around each point.
double ShownReach(const models::PointProcess& process) {
  double reach = 0;
  for (const models::PairInteraction& pair : process.pairs)
    reach = std::max(reach, pair.reach());
  for (const auto& term : process.terms)
    reach = std::max(reach, term->shown_range());
  return reach;
}

void ShowGiven(const PointInput& input, v1::Sample& shown) {
  const models::Region::Shape& window = input.window.shown;
  for (const models::GivenPoints::Point& point : input.process.given->all()) {
    for (int axis = 0; axis < window.dimensions; ++axis)
      AxesOf(shown)[axis]->Add(point.at[axis]);
    if (input.process.marks() > 1) shown.add_mark(point.mark);
  }
  Clip({window.dimensions, window.box}, shown);
  if (shown.x_size() > kMostShownGiven) shown.Clear();
}

}  // namespace

v1::Layout PointLayout(const PointFields& fields, const PointInput& input) {
  const models::Region::Shape& window = input.window.shown;
  v1::Layout layout;
  layout.set_dimensions(window.dimensions);
  layout.set_marked(input.process.marks() > 1);
  const std::vector<std::string>& names = input.interaction.type_names;
  layout.mutable_value_names()->Add(names.begin(), names.end());
  v1::Drawing& drawing = *layout.mutable_drawing();
  drawing.set_kind(v1::Drawing::KIND_POINTS);
  for (int axis = 0; axis < window.dimensions; ++axis) {
    drawing.add_low(window.box.low[axis]);
    drawing.add_high(window.box.high[axis]);
  }
  drawing.set_periodic(window.periodic);
  drawing.set_disc_radius(ShownReach(input.process) / 2);
  if (window.polygon != nullptr)
    drawing.set_polygon_field(fields.domain_field + "polygon");
  if (fields.window.intensity != nullptr)
    drawing.set_intensity_field(fields.domain_field + "intensity");
  if (input.process.given != nullptr)
    ShowGiven(input, *drawing.mutable_given());
  return layout;
}

}  // namespace readonce::catalog

// Draws the axes of a plot: ticks, their labels and a title.
#ifndef READONCE_CLIENT_CLI_PICTURES_AXIS_H_
#define READONCE_CLIENT_CLI_PICTURES_AXIS_H_

#include <cstddef>
#include <string>
#include <vector>

#include "client/cli/pictures/interval.h"
#include "client/cli/pictures/scene.h"
#include "google/protobuf/repeated_field.h"

namespace readonce::cli {

using NameList = google::protobuf::RepeatedPtrField<std::string>;

struct Axis {
  Interval span;
  std::string title = {};
  bool whole = false;  // Whether only whole numbers get ticks.
  // What to write in place of 0, 1, 2 and so on. May be null or empty.
  const NameList* names = nullptr;
};

// Returns an axis for the items from 0 to `count` - 1, each in the middle of
// its own stretch.
Axis ItemAxis(size_t count, const std::string& title,
              const NameList* names = nullptr);

// Each adds ticks, their labels and the title, along a line that runs from the
// low end of the span to the high end. The line itself is the caller's to draw.
void AddAxisBelow(const Axis& axis, Spot from, Spot to, Scene& scene);
void AddAxisOnLeft(const Axis& axis, Spot from, Spot to, Scene& scene);
void AddAxisOnRight(const Axis& axis, Spot from, Spot to, Scene& scene);

// Draws both axes of a plot of that size, with their lines.
Scene PlotAxes(const Axis& across, const Axis& up, Spot size);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_AXIS_H_

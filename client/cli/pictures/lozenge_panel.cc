// Draws a plane partition as stacks of cubes. They are seen along the diagonal,
// so each face is a lozenge.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "client/cli/pictures/panel.h"

namespace readonce::cli {
namespace {

// Whether no stack is higher than those behind it.
bool IsPlanePartition(const v1::Sample& sample, int columns) {
  for (int i = 0; i < sample.values_size(); ++i) {
    if ((i % columns > 0 && sample.values(i) > sample.values(i - 1)) ||
        (i >= columns && sample.values(i) > sample.values(i - columns)))
      return false;
  }
  return true;
}

// Draws the cubes in a box with a floor of `a` by `b`, and of height `c`.
Panel DrawCubes(const v1::Sample& sample, int a, int b, int c) {
  const double across = std::sqrt(3.0) / 2;
  const double unit =
      kPanelSize / std::max(across * (a + b), c + (a + b) / 2.0);
  const auto at = [&](int i, int j, int k) {
    return Spot{(a - i + j) * across * unit, (c - k + (i + j) / 2.0) * unit};
  };
  const auto height = [&](int i, int j) {
    return i < 0 || j < 0 ? c
                          : (i == a || j == b ? 0 : sample.values(i * b + j));
  };

  Panel panel{{{(a + b) * across * unit, (c + (a + b) / 2.0) * unit}, "", {}},
              absl::StrCat(a, " × ", b, " × ", c, ", ",
                           std::accumulate(sample.values().begin(),
                                           sample.values().end(), int64_t{0}),
                           " cubes"),
              {}};
  // Small lozenges get no outline, which would drown their colours.
  const auto add = [&](Polylines& faces, uint32_t colour) {
    if (faces.empty()) return;
    const Style style = {
        {colour, 1}, {unit > 2.5 ? kInk : colour, 1}, std::min(0.6, unit / 18)};
    panel.scene.items.emplace_back(
        Paths{std::exchange(faces, {}), true, style});
  };
  std::array<Polylines, 3> faces;
  for (int i = 0; i <= a; ++i) {
    for (int j = 0; j <= b; ++j) {
      const int h = height(i, j);
      if (i < a && j < b)
        faces[0].push_back({at(i, j, h), at(i + 1, j, h), at(i + 1, j + 1, h),
                            at(i, j + 1, h)});
      for (int k = h; j < b && k < height(i - 1, j); ++k) {
        faces[1].push_back({at(i, j, k), at(i, j + 1, k), at(i, j + 1, k + 1),
                            at(i, j, k + 1)});
      }
      for (int k = h; i < a && k < height(i, j - 1); ++k) {
        faces[2].push_back({at(i, j, k), at(i + 1, j, k), at(i + 1, j, k + 1),
                            at(i, j, k + 1)});
      }
    }
    add(faces[0], kPaper);
    add(faces[1], kBlue);
    add(faces[2], kOrange);
  }
  return panel;
}

}  // namespace

std::optional<Sheet> DrawLozenges(const Subject& subject, SampleSpan samples) {
  // The walls take memory in proportion to the height, whatever the sample.
  constexpr int kTallestBox = 1 << 14;
  const v1::Layout& layout = subject.layout;
  if (layout.shape_size() != 2 || layout.max_value() > kTallestBox ||
      samples.front().values().empty() ||
      !AllHold(samples, uint64_t{layout.shape(0)} * layout.shape(1), 0,
               layout.max_value()))
    return std::nullopt;
  const auto rows = static_cast<int>(layout.shape(0));
  const auto columns = static_cast<int>(layout.shape(1));
  Sheet sheet;
  for (const v1::Sample& sample : samples) {
    if (!IsPlanePartition(sample, columns)) return std::nullopt;
    sheet.panels.push_back(
        DrawCubes(sample, rows, columns, layout.max_value()));
  }
  return sheet;
}

}  // namespace readonce::cli

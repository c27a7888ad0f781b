// Stacks of cubes seen along the diagonal: each face is a lozenge.
#include <array>
#include <cmath>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "client/cli/picture/panel.h"

namespace readonce::cli {

Panel DrawLozenges(const Subject& subject, const v1::Sample& sample) {
  const auto& sides = subject.model.lozenge().sides();
  const auto [a, b, c] =
      std::array<int, 3>{static_cast<int>(sides[0]), static_cast<int>(sides[1]),
                         static_cast<int>(sides[2])};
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
  const auto add = [&](std::vector<std::vector<Spot>>& faces, uint32_t colour) {
    if (faces.empty()) return;
    const Style style = {
        {colour, 1}, {unit > 2.5 ? kInk : colour, 1}, std::min(0.6, unit / 18)};
    panel.scene.items.emplace_back(
        Paths{std::exchange(faces, {}), true, style});
  };
  std::array<std::vector<std::vector<Spot>>, 3> faces;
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

}  // namespace readonce::cli

// The dead leaves model. Discs (the leaves) have been falling on the plane for
// ever, or balls in space, and pixels lie one unit apart. Going into the past,
// each earlier leaf shows only where no later one does, so the picture is
// finished once every pixel is covered.
#ifndef READONCE_DAEMON_MODELS_LATTICES_DEAD_LEAVES_H_
#define READONCE_DAEMON_MODELS_LATTICES_DEAD_LEAVES_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>

#include "daemon/shapes/graph.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

class DeadLeaves {
 public:
  DeadLeaves(GridShape grid, double radius) : grid_(grid), radius_(radius) {}

  // Sets each pixel to its top leaf. The leaves that show are numbered from the
  // top.
  void Draw(std::span<int32_t> pixels, entropy::BitStream& bits) const {
    std::fill(pixels.begin(), pixels.end(), kBare);
    const size_t area = size_t{grid_.rows} * grid_.columns;
    int32_t leaf = 0;
    for (size_t bare = pixels.size(); bare > 0;) {
      const double z = grid_.layers > 0 ? DrawCentre(grid_.layers, bits) : 0;
      const double y = DrawCentre(grid_.rows, bits);
      const double x = DrawCentre(grid_.columns, bits);
      const auto [front, back] = Within(z, std::max(grid_.layers, 1U));
      bits.Charge(30);
      const size_t before = bare;
      for (int64_t layer = front; layer < back; ++layer)
        bare -= Cover(pixels.subspan(layer * area, area),
                      {x, y, z - static_cast<double>(layer)}, leaf, bits);
      if (bare < before) ++leaf;
    }
  }

 private:
  static constexpr int32_t kBare = -1;

  // Draws one coordinate of a leaf's centre, uniformly over the range from
  // which the leaf might reach a pixel.
  double DrawCentre(uint32_t side, entropy::BitStream& bits) const {
    return (side - 1 + 2 * radius_) * bits.Fraction() - radius_;
  }

  // Returns how many of the layer's pixels the leaf is the first to cover.
  size_t Cover(std::span<int32_t> layer, std::array<double, 3> centre,
               int32_t leaf, entropy::BitStream& bits) const {
    const auto [x, y, dz] = centre;
    const auto [top, bottom] = Within(y, grid_.rows);
    const auto [left, right] = Within(x, grid_.columns);
    bits.Charge(static_cast<double>((bottom - top) * (right - left)));
    size_t covered = 0;
    for (int64_t row = top; row < bottom; ++row) {
      for (int64_t column = left; column < right; ++column) {
        int32_t& pixel = layer[row * grid_.columns + column];
        const double dy = static_cast<double>(row) - y;
        const double dx = static_cast<double>(column) - x;
        if (pixel != kBare || dx * dx + dy * dy + dz * dz >= radius_ * radius_)
          continue;
        pixel = leaf;
        ++covered;
      }
    }
    return covered;
  }

  // Returns the half-open range of the pixels, among `count` along one axis,
  // that lie within a radius of `centre`.
  std::pair<int64_t, int64_t> Within(double centre, double count) const {
    return {std::clamp(std::ceil(centre - radius_), 0.0, count),
            std::clamp(std::floor(centre + radius_) + 1, 0.0, count)};
  }

  GridShape grid_;
  double radius_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_LATTICES_DEAD_LEAVES_H_

#ifndef READONCE_DAEMON_MODELS_LATTICES_DEAD_LEAVES_H_
#define READONCE_DAEMON_MODELS_LATTICES_DEAD_LEAVES_H_

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>

#include "entropy/bit_stream.h"

namespace readonce::models {

// Discs have been falling on the plane for ever, and pixels lie one unit apart.
// Going into the past, each earlier leaf shows only where no later one does, so
// the picture is finished once every pixel is covered.
class DeadLeaves {
 public:
  DeadLeaves(uint32_t rows, uint32_t columns, double radius)
      : rows_(rows), columns_(columns), radius_(radius) {}

  // Sets each pixel to its top leaf. The leaves that show are numbered from the
  // top.
  void Draw(std::span<int32_t> pixels, entropy::BitStream& bits) const {
    constexpr int32_t kBare = -1;
    std::fill(pixels.begin(), pixels.end(), kBare);
    int32_t leaf = 0;
    for (size_t bare = pixels.size(); bare > 0;) {
      // Anywhere that it might reach a pixel.
      const double y = (rows_ - 1 + 2 * radius_) * bits.Fraction() - radius_;
      const double x = (columns_ - 1 + 2 * radius_) * bits.Fraction() - radius_;
      const auto [top, bottom] = Within(y, rows_);
      const auto [left, right] = Within(x, columns_);
      bits.Charge(30 + static_cast<double>((bottom - top) * (right - left)));
      const size_t before = bare;
      for (int64_t row = top; row < bottom; ++row) {
        for (int64_t column = left; column < right; ++column) {
          int32_t& pixel = pixels[row * columns_ + column];
          const double dy = static_cast<double>(row) - y;
          const double dx = static_cast<double>(column) - x;
          if (pixel != kBare || dx * dx + dy * dy >= radius_ * radius_)
            continue;
          pixel = leaf;
          --bare;
        }
      }
      if (bare < before) ++leaf;
    }
  }

 private:
  std::pair<int64_t, int64_t> Within(double centre, double count) const {
    return {std::clamp(std::ceil(centre - radius_), 0.0, count),
            std::clamp(std::floor(centre + radius_) + 1, 0.0, count)};
  }

  uint32_t rows_;
  uint32_t columns_;
  double radius_;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_LATTICES_DEAD_LEAVES_H_

// Renders a Scene as SVG, PNG or PDF.
#ifndef READONCE_CLIENT_CLI_PICTURES_RENDER_H_
#define READONCE_CLIENT_CLI_PICTURES_RENDER_H_

#include <cstddef>
#include <cstdint>
#include <string>

#include "client/cli/pictures/scene.h"

namespace readonce::cli {

// Each file holds the scene's description as metadata.
std::string RenderSvg(const Scene& scene);
std::string RenderPng(const Scene& scene);
std::string RenderPdf(const Scene& scene);

// Paints the scene on white, at `scale` pixels to a point.
Pixels Rasterize(const Scene& scene, double scale);
std::string EncodePng(const Pixels& pixels);

// Some viewers blur a small image whatever they are told. So in a vector
// format, an image with at most this many pixels is drawn as rectangles.
inline constexpr size_t kMostPixelsAsShapes = 1 << 14;

// Calls `visit(row, column, length, rgb)` for each run of one colour in a row.
template <typename Visit>
void ForEachRun(const Pixels& pixels, Visit visit) {
  for (int row = 0; row < pixels.rows; ++row) {
    const uint32_t* const rgb =
        &pixels.rgb[static_cast<size_t>(row) * pixels.columns];
    for (int begin = 0, end = 0; begin < pixels.columns; begin = end) {
      while (end < pixels.columns && rgb[end] == rgb[begin]) ++end;
      visit(row, begin, end - begin, rgb[begin]);
    }
  }
}

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_RENDER_H_

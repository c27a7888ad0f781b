#include <cairo.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>

#include "client/cli/picture/render.h"

namespace readonce::cli {
namespace {

// 288 dots to the inch, within reason.
constexpr double kPixelsPerPoint = 4;
constexpr double kMostPixels = 6000;

using Surface =
    std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

// Shares the pixels' memory.
Surface SurfaceOf(const Pixels& pixels) {
  auto* const data = reinterpret_cast<unsigned char*>(
      const_cast<uint32_t*>(pixels.rgb.data()));
  return {cairo_image_surface_create_for_data(data, CAIRO_FORMAT_RGB24,
                                              pixels.columns, pixels.rows,
                                              4 * pixels.columns),
          &cairo_surface_destroy};
}

void UsePaint(Paint paint, cairo_t* cairo) {
  const auto channel = [&](int shift) {
    return (paint.rgb >> shift & 255) / 255.0;
  };
  cairo_set_source_rgba(cairo, channel(16), channel(8), channel(0),
                        paint.opacity);
}

void FillAndStroke(const Style& style, cairo_t* cairo) {
  if (style.fill.opacity > 0) {
    UsePaint(style.fill, cairo);
    cairo_fill_preserve(cairo);
  }
  if (style.stroke.opacity > 0) {
    UsePaint(style.stroke, cairo);
    cairo_set_line_width(cairo, style.stroke_width);
    cairo_stroke(cairo);
  }
  cairo_new_path(cairo);
}

void Draw(const Discs& discs, cairo_t* cairo) {
  for (const Spot centre : discs.centres) {
    cairo_arc(cairo, centre.x, centre.y, discs.radius, 0, 2 * std::numbers::pi);
    FillAndStroke(discs.style, cairo);
  }
}

void Draw(const Paths& paths, cairo_t* cairo) {
  for (const std::vector<Spot>& path : paths.paths) {
    cairo_new_sub_path(cairo);
    for (const Spot spot : path) cairo_line_to(cairo, spot.x, spot.y);
    if (paths.closed) cairo_close_path(cairo);
    // Cairo slows down badly on one path with very many parts.
    if (!paths.closed) FillAndStroke(paths.style, cairo);
  }
  FillAndStroke(paths.style, cairo);
}

void Draw(const Label& label, cairo_t* cairo) {
  cairo_select_font_face(cairo, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                         CAIRO_FONT_WEIGHT_NORMAL);
  cairo_set_font_size(cairo, label.size);
  cairo_text_extents_t extents{};
  cairo_text_extents(cairo, label.text.c_str(), &extents);
  cairo_move_to(cairo, label.at.x - label.anchor * extents.x_advance,
                label.at.y);
  UsePaint({label.rgb, 1}, cairo);
  cairo_show_text(cairo, label.text.c_str());
  cairo_new_path(cairo);
}

void Draw(const Pixels& pixels, cairo_t* cairo) {
  const Surface image = SurfaceOf(pixels);
  cairo_save(cairo);
  cairo_translate(cairo, pixels.corner.x, pixels.corner.y);
  cairo_scale(cairo, pixels.size.x / pixels.columns,
              pixels.size.y / pixels.rows);
  cairo_set_source_surface(cairo, image.get(), 0, 0);
  cairo_pattern_set_filter(cairo_get_source(cairo), CAIRO_FILTER_NEAREST);
  cairo_paint(cairo);
  cairo_restore(cairo);
}

}  // namespace

Pixels Rasterize(const Scene& scene, double scale) {
  Pixels pixels{
      {},
      scene.size,
      std::max(1, static_cast<int>(std::lround(scene.size.x * scale))),
      std::max(1, static_cast<int>(std::lround(scene.size.y * scale))),
      {}};
  pixels.rgb.assign(static_cast<size_t>(pixels.columns) * pixels.rows,
                    0xffffff);
  const Surface surface = SurfaceOf(pixels);
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> cairo(
      cairo_create(surface.get()), &cairo_destroy);
  cairo_scale(cairo.get(), scale, scale);
  cairo_set_fill_rule(cairo.get(), CAIRO_FILL_RULE_EVEN_ODD);
  cairo_set_line_join(cairo.get(), CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_cap(cairo.get(), CAIRO_LINE_CAP_ROUND);
  for (const auto& item : scene.items) {
    std::visit([&](const auto& shape) { Draw(shape, cairo.get()); }, item);
  }
  cairo_surface_flush(surface.get());
  return pixels;
}

std::string EncodePng(const Pixels& pixels) {
  std::string png;
  cairo_surface_write_to_png_stream(
      SurfaceOf(pixels).get(),
      [](void* output, const unsigned char* bytes, unsigned size) {
        static_cast<std::string*>(output)->append(
            reinterpret_cast<const char*>(bytes), size);
        return CAIRO_STATUS_SUCCESS;
      },
      &png);
  return png;
}

std::string RenderPng(const Scene& scene) {
  return EncodePng(Rasterize(
      scene, std::min(kPixelsPerPoint,
                      kMostPixels / std::max(scene.size.x, scene.size.y))));
}

}  // namespace readonce::cli

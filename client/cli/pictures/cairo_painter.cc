#include "client/cli/pictures/cairo_painter.h"

#include <algorithm>
#include <numbers>
#include <string>

#include "client/cli/pictures/lettering.h"
#include "client/cli/pictures/render.h"

namespace readonce::cli {
namespace {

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

void Trace(const std::vector<Spot>& path, cairo_t* cairo) {
  cairo_new_sub_path(cairo);
  for (const Spot spot : path) cairo_line_to(cairo, spot.x, spot.y);
}

// A stencil is a union of shapes, but cairo's clips can only intersect. So this
// paints once for each shape.
template <typename Painter>
void PaintThrough(const Stencil& stencil, cairo_t* cairo, Painter paint) {
  for (size_t i = 0; i < std::max<size_t>(stencil.size(), 1); ++i) {
    cairo_save(cairo);
    if (!stencil.empty()) {
      for (const std::vector<Spot>& ring : stencil[i]) Trace(ring, cairo);
      cairo_clip(cairo);
    }
    paint();
    cairo_restore(cairo);
  }
}

void Draw(const Discs& discs, cairo_t* cairo) {
  PaintThrough(discs.stencil, cairo, [&] {
    for (const Spot centre : discs.centres) {
      cairo_arc(cairo, centre.x, centre.y, discs.radius, 0,
                2 * std::numbers::pi);
      FillAndStroke(discs.style, cairo);
    }
  });
}

void Draw(const Paths& paths, cairo_t* cairo) {
  for (const std::vector<Spot>& path : paths.paths) {
    Trace(path, cairo);
    if (paths.closed) cairo_close_path(cairo);
    // Cairo slows down badly on one path with very many parts.
    if (!paths.closed) FillAndStroke(paths.style, cairo);
  }
  FillAndStroke(paths.style, cairo);
}

void Draw(const Label& label, cairo_t* cairo) {
  const std::string text = Legible(label.text);
  cairo_save(cairo);
  cairo_translate(cairo, label.at.x, label.at.y);
  if (label.upright) cairo_rotate(cairo, -std::numbers::pi / 2);
  cairo_set_font_size(cairo, label.size);
  cairo_text_extents_t extents{};
  cairo_text_extents(cairo, text.c_str(), &extents);
  cairo_move_to(cairo, -label.anchor * extents.x_advance, 0);
  UsePaint({label.rgb, 1}, cairo);
  cairo_show_text(cairo, text.c_str());
  cairo_new_path(cairo);
  cairo_restore(cairo);
}

// Draws each run of one colour as a rectangle. Each reaches a little under
// those after it, or viewers would show hairlines between them.
void DrawRuns(const Pixels& pixels, cairo_t* cairo) {
  ForEachRun(pixels, [&](int row, int column, int length, uint32_t rgb) {
    cairo_rectangle(cairo, column, row,
                    std::min<double>(length + 0.5, pixels.columns - column),
                    std::min<double>(1.5, pixels.rows - row));
    FillAndStroke({{rgb, 1}}, cairo);
  });
}

void Draw(const Pixels& pixels, cairo_t* cairo) {
  const bool as_shapes = pixels.rgb.size() <= kMostPixelsAsShapes &&
                         cairo_surface_get_type(cairo_get_target(cairo)) !=
                             CAIRO_SURFACE_TYPE_IMAGE;
  const Surface image = SurfaceOf(pixels);
  PaintThrough(pixels.stencil, cairo, [&] {
    cairo_translate(cairo, pixels.corner.x, pixels.corner.y);
    cairo_scale(cairo, pixels.size.x / pixels.columns,
                pixels.size.y / pixels.rows);
    if (as_shapes) return DrawRuns(pixels, cairo);
    cairo_set_source_surface(cairo, image.get(), 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cairo), CAIRO_FILTER_NEAREST);
    cairo_paint(cairo);
  });
}

}  // namespace

Surface SurfaceOf(const Pixels& pixels) {
  auto* const data = reinterpret_cast<unsigned char*>(
      const_cast<uint32_t*>(pixels.rgb.data()));
  return {cairo_image_surface_create_for_data(data, CAIRO_FORMAT_RGB24,
                                              pixels.columns, pixels.rows,
                                              4 * pixels.columns),
          &cairo_surface_destroy};
}

void PaintScene(const Scene& scene, double scale, cairo_surface_t* surface) {
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> cairo(
      cairo_create(surface), &cairo_destroy);
  cairo_scale(cairo.get(), scale, scale);
  cairo_set_fill_rule(cairo.get(), CAIRO_FILL_RULE_EVEN_ODD);
  cairo_set_line_join(cairo.get(), CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_cap(cairo.get(), CAIRO_LINE_CAP_ROUND);
  cairo_select_font_face(cairo.get(), "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                         CAIRO_FONT_WEIGHT_NORMAL);
  for (const auto& item : scene.items)
    std::visit([&](const auto& shape) { Draw(shape, cairo.get()); }, item);
  cairo_surface_flush(surface);
}

cairo_status_t AppendToString(void* output, const unsigned char* bytes,
                              unsigned size) {
  static_cast<std::string*>(output)->append(
      reinterpret_cast<const char*>(bytes), size);
  return CAIRO_STATUS_SUCCESS;
}

}  // namespace readonce::cli

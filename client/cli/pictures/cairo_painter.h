// Paints a Scene with cairo, for both PNG and PDF.
#ifndef READONCE_CLIENT_CLI_PICTURES_CAIRO_PAINTER_H_
#define READONCE_CLIENT_CLI_PICTURES_CAIRO_PAINTER_H_

#include <cairo.h>

#include <memory>

#include "client/cli/pictures/scene.h"

namespace readonce::cli {

using Surface =
    std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

// Returns a surface that shares the pixels' memory.
Surface SurfaceOf(const Pixels& pixels);

// Paints the scene, with `scale` of the surface's units to a point.
void PaintScene(const Scene& scene, double scale, cairo_surface_t* surface);

// A cairo_write_func_t, whose `output` is a std::string.
cairo_status_t AppendToString(void* output, const unsigned char* bytes,
                              unsigned size);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_CAIRO_PAINTER_H_

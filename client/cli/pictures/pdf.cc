// Renders a Scene as PDF, through cairo. See render.h.

#include <cairo-pdf.h>

#include "client/cli/pictures/cairo_painter.h"
#include "client/cli/pictures/lettering.h"
#include "client/cli/pictures/render.h"

namespace readonce::cli {

std::string RenderPdf(const Scene& scene) {
  std::string pdf;
  const Surface page(cairo_pdf_surface_create_for_stream(
                         AppendToString, &pdf, scene.size.x, scene.size.y),
                     &cairo_surface_destroy);
  cairo_pdf_surface_set_metadata(page.get(), CAIRO_PDF_METADATA_TITLE,
                                 Legible(scene.description).c_str());
  cairo_pdf_surface_set_metadata(page.get(), CAIRO_PDF_METADATA_CREATOR,
                                 "readonce");
  // With no date, a seed gives the same bytes each time.
  cairo_pdf_surface_set_metadata(page.get(), CAIRO_PDF_METADATA_CREATE_DATE,
                                 "");
  PaintScene(scene, 1, page.get());
  cairo_surface_finish(page.get());
  return pdf;
}

}  // namespace readonce::cli

// Renders a Scene as SVG. See render.h.

#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "client/cli/pictures/lettering.h"
#include "client/cli/pictures/render.h"

namespace readonce::cli {
namespace {

std::string XmlText(const std::string& text) {
  return absl::StrReplaceAll(Legible(text),
                             {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}});
}

std::string PaintAttributes(const char* name, Paint paint) {
  if (paint.opacity == 0) return absl::StrFormat(R"( %s="none")", name);
  return absl::StrFormat(R"( %s="#%06x" %s-opacity="%g")", name, paint.rgb,
                         name, paint.opacity);
}

std::string Attributes(const Style& style) {
  return absl::StrCat(
      PaintAttributes("fill", style.fill),
      PaintAttributes("stroke", style.stroke),
      absl::StrFormat(R"( stroke-width="%.3g")", style.stroke_width));
}

std::string PathData(const Polylines& paths, bool closed) {
  std::string data;
  for (const std::vector<Spot>& path : paths) {
    if (path.empty()) continue;
    char command = 'M';
    for (const Spot spot : path) {
      absl::StrAppendFormat(&data, "%c%.2f %.2f", std::exchange(command, 'L'),
                            spot.x, spot.y);
    }
    data += closed ? "Z\n" : "\n";
  }
  return data;
}

// Starts a group that shows only through the stencil.
void OpenGroup(const Stencil& stencil, std::string attributes,
               std::string& svg) {
  if (!stencil.empty()) {
    const size_t id = svg.size();  // No other group starts at this offset.
    absl::StrAppend(&svg, "<clipPath id=\"s", id, "\">");
    for (const Polylines& shape : stencil) {
      absl::StrAppend(&svg, R"(<path clip-rule="evenodd" d=")",
                      PathData(shape, /*closed=*/true), "\"/>");
    }
    svg += "</clipPath>\n";
    absl::StrAppend(&attributes, " clip-path=\"url(#s", id, ")\"");
  }
  absl::StrAppend(&svg, "<g", attributes, ">\n");
}

void Append(const Discs& discs, std::string& svg) {
  OpenGroup(discs.stencil, Attributes(discs.style), svg);
  for (const Spot centre : discs.centres) {
    absl::StrAppendFormat(&svg,
                          "<circle cx=\"%.3f\" cy=\"%.3f\" r=\"%.4g\"/>\n",
                          centre.x, centre.y, discs.radius);
  }
  svg += "</g>\n";
}

void Append(const Paths& paths, std::string& svg) {
  absl::StrAppend(
      &svg, "<path", Attributes(paths.style),
      R"( fill-rule="evenodd" stroke-linejoin="round" stroke-linecap="round" d=")",
      PathData(paths.paths, paths.closed), "\"/>\n");
}

void Append(const Label& label, std::string& svg) {
  const char* const anchor =
      label.anchor == 0 ? "start" : (label.anchor == 1 ? "end" : "middle");
  const std::string turn =
      label.upright ? absl::StrFormat(" transform=\"rotate(-90 %.2f %.2f)\"",
                                      label.at.x, label.at.y)
                    : "";
  absl::StrAppendFormat(&svg,
                        "<text x=\"%.2f\" y=\"%.2f\" font-size=\"%.3g\" "
                        "text-anchor=\"%s\" fill=\"#%06x\"%s>%s</text>\n",
                        label.at.x, label.at.y, label.size, anchor, label.rgb,
                        turn, XmlText(label.text));
}

void AppendImage(const Pixels& pixels, std::string& svg) {
  absl::StrAppendFormat(
      &svg,
      "<image x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\" "
      "preserveAspectRatio=\"none\" "
      "image-rendering=\"optimizeSpeed\" style=\"image-rendering:pixelated\" "
      "xlink:href=\"data:image/png;base64,%s\"/>\n",
      pixels.corner.x, pixels.corner.y, pixels.size.x, pixels.size.y,
      absl::Base64Escape(EncodePng(pixels)));
}

void AppendRuns(const Pixels& pixels, std::string& svg) {
  absl::StrAppendFormat(&svg,
                        "<g shape-rendering=\"crispEdges\" "
                        "transform=\"translate(%.2f %.2f) scale(%g %g)\">\n",
                        pixels.corner.x, pixels.corner.y,
                        pixels.size.x / pixels.columns,
                        pixels.size.y / pixels.rows);
  ForEachRun(pixels, [&](int row, int column, int length, uint32_t rgb) {
    absl::StrAppendFormat(&svg,
                          "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"1\" "
                          "fill=\"#%06x\"/>\n",
                          column, row, length, rgb);
  });
  svg += "</g>\n";
}

void Append(const Pixels& pixels, std::string& svg) {
  OpenGroup(pixels.stencil, "", svg);
  if (pixels.rgb.size() > kMostPixelsAsShapes) {
    AppendImage(pixels, svg);
  } else {
    AppendRuns(pixels, svg);
  }
  svg += "</g>\n";
}

}  // namespace

std::string RenderSvg(const Scene& scene) {
  std::string svg = absl::StrFormat(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" "
      "xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
      "width=\"%1$.1fpt\" height=\"%2$.1fpt\" viewBox=\"0 0 %1$.1f %2$.1f\" "
      "font-family=\"DejaVu Sans, Helvetica, Arial, sans-serif\">\n"
      "<desc>%3$s</desc>\n<rect width=\"100%%\" height=\"100%%\" "
      "fill=\"#fff\"/>\n",
      scene.size.x, scene.size.y, XmlText(scene.description));
  for (const auto& item : scene.items) {
    std::visit([&](const auto& shape) { Append(shape, svg); }, item);
  }
  return svg + "</svg>\n";
}

}  // namespace readonce::cli

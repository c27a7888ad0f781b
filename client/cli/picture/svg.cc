#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "client/cli/picture/render.h"
#include "daemon/service/log.h"

namespace readonce::cli {
namespace {

std::string XmlText(const std::string& text) {
  return absl::StrReplaceAll(service::Printable(text),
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

void Append(const Discs& discs, std::string& svg) {
  absl::StrAppend(&svg, "<g", Attributes(discs.style), ">\n");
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
      R"( fill-rule="evenodd" stroke-linejoin="round" stroke-linecap="round" d=")");
  for (const std::vector<Spot>& path : paths.paths) {
    char command = 'M';
    for (const Spot spot : path) {
      absl::StrAppendFormat(&svg, "%c%.2f %.2f", std::exchange(command, 'L'),
                            spot.x, spot.y);
    }
    svg += paths.closed ? "Z\n" : "\n";
  }
  svg += "\"/>\n";
}

void Append(const Label& label, std::string& svg) {
  const char* const anchor =
      label.anchor == 0 ? "start" : (label.anchor == 1 ? "end" : "middle");
  absl::StrAppendFormat(&svg,
                        "<text x=\"%.2f\" y=\"%.2f\" font-size=\"%.3g\" "
                        "text-anchor=\"%s\" fill=\"#%06x\">%s</text>\n",
                        label.at.x, label.at.y, label.size, anchor, label.rgb,
                        XmlText(label.text));
}

void Append(const Pixels& pixels, std::string& svg) {
  // Some viewers blur a small image whatever they are told, so it becomes
  // shapes.
  if (pixels.rgb.size() > 1 << 14) {
    absl::StrAppendFormat(
        &svg,
        "<image x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\" "
        "preserveAspectRatio=\"none\" "
        "image-rendering=\"optimizeSpeed\" style=\"image-rendering:pixelated\" "
        "xlink:href=\"data:image/png;base64,%s\"/>\n",
        pixels.corner.x, pixels.corner.y, pixels.size.x, pixels.size.y,
        absl::Base64Escape(EncodePng(pixels)));
    return;
  }
  absl::StrAppendFormat(&svg,
                        "<g shape-rendering=\"crispEdges\" "
                        "transform=\"translate(%.2f %.2f) scale(%g %g)\">\n",
                        pixels.corner.x, pixels.corner.y,
                        pixels.size.x / pixels.columns,
                        pixels.size.y / pixels.rows);
  for (int row = 0; row < pixels.rows; ++row) {
    const uint32_t* const rgb =
        &pixels.rgb[static_cast<size_t>(row) * pixels.columns];
    for (int begin = 0, end = 0; begin < pixels.columns; begin = end) {
      while (end < pixels.columns && rgb[end] == rgb[begin]) ++end;
      absl::StrAppendFormat(&svg,
                            "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"1\" "
                            "fill=\"#%06x\"/>\n",
                            begin, row, end - begin, rgb[begin]);
    }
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

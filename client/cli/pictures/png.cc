// Renders a Scene as pixels and as PNG, through cairo. See render.h.

#include <algorithm>
#include <boost/crc.hpp>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "client/cli/pictures/cairo_painter.h"
#include "client/cli/pictures/colours.h"
#include "client/cli/pictures/lettering.h"
#include "client/cli/pictures/render.h"

namespace readonce::cli {
namespace {

// Pictures have 288 dots to the inch, unless the longer side would then exceed
// kMostPixels.
constexpr double kPixelsPerPoint = 4;
constexpr double kMostPixels = 6000;
constexpr double kPointsPerMetre = 72 / 0.0254;
// This is the length of the signature and the IHDR chunk, which must come
// first.
constexpr size_t kPngHeaderBytes = 33;

std::string PngNumber(uint32_t number) {
  std::string bytes;
  for (const int shift : {24, 16, 8, 0})
    bytes += static_cast<char>(number >> shift);
  return bytes;
}

std::string PngChunk(const std::string& type, const std::string& data) {
  const std::string body = type + data;
  boost::crc_32_type crc;
  crc.process_bytes(body.data(), body.size());
  return absl::StrCat(PngNumber(data.size()), body, PngNumber(crc.checksum()));
}

// The chunks that cairo cannot write: the size in print, and the description.
std::string PngMetadata(const Scene& scene, double scale) {
  const std::string per_metre = PngNumber(std::lround(scale * kPointsPerMetre));
  // The zeros end the keyword, and say: not compressed, in no given language.
  const std::string keyword = "Description" + std::string(5, '\0');
  return PngChunk("pHYs", per_metre + per_metre + '\1') +
         PngChunk("iTXt", keyword + Legible(scene.description));
}

}  // namespace

Pixels Rasterize(const Scene& scene, double scale) {
  Pixels pixels{
      {},
      scene.size,
      std::max(1, static_cast<int>(std::lround(scene.size.x * scale))),
      std::max(1, static_cast<int>(std::lround(scene.size.y * scale))),
      {}};
  pixels.rgb.assign(static_cast<size_t>(pixels.columns) * pixels.rows, kWhite);
  PaintScene(scene, scale, SurfaceOf(pixels).get());
  return pixels;
}

std::string EncodePng(const Pixels& pixels) {
  std::string png;
  cairo_surface_write_to_png_stream(SurfaceOf(pixels).get(), AppendToString,
                                    &png);
  return png;
}

std::string RenderPng(const Scene& scene) {
  const double scale = std::min(
      kPixelsPerPoint, kMostPixels / std::max(scene.size.x, scene.size.y));
  std::string png = EncodePng(Rasterize(scene, scale));
  if (png.size() >= kPngHeaderBytes)
    png.insert(kPngHeaderBytes, PngMetadata(scene, scale));
  return png;
}

}  // namespace readonce::cli

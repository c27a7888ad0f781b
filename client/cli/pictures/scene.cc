#include "client/cli/pictures/scene.h"

#include <algorithm>
#include <utility>

#include "client/cli/pictures/lettering.h"

namespace readonce::cli {
namespace {

void Shift(std::vector<Spot>& spots, Spot by) {
  for (Spot& spot : spots) spot = spot + by;
}
void Shift(Polylines& paths, Spot by) {
  for (std::vector<Spot>& path : paths) Shift(path, by);
}
void Shift(Stencil& stencil, Spot by) {
  for (Polylines& shape : stencil) Shift(shape, by);
}
void Shift(Paths& paths, Spot by) { Shift(paths.paths, by); }
void Shift(Label& label, Spot by) { label.at = label.at + by; }
void Shift(Pixels& pixels, Spot by) {
  pixels.corner = pixels.corner + by;
  Shift(pixels.stencil, by);
}
void Shift(Discs& discs, Spot by) {
  Shift(discs.centres, by);
  Shift(discs.stencil, by);
}

void Cover(const Discs& discs, Bounds& bounds) {
  if (!discs.stencil.empty()) return;  // Stencils lie within their scenes.
  for (const Spot centre : discs.centres) {
    bounds.Include(centre - Spot{discs.radius, discs.radius});
    bounds.Include(centre + Spot{discs.radius, discs.radius});
  }
}

void Cover(const Paths& paths, Bounds& bounds) {
  for (const std::vector<Spot>& path : paths.paths) {
    for (const Spot spot : path) bounds.Include(spot);
  }
}

void Cover(const Label& label, Bounds& bounds) {
  constexpr double kAscent = 0.8;
  const double width = TextWidth(label.text, label.size);
  const Spot along = label.upright ? Spot{0, -width} : Spot{width, 0};
  const Spot up = label.upright ? Spot{-label.size, 0} : Spot{0, -label.size};
  bounds.Include(label.at - along * label.anchor + up * kAscent);
  bounds.Include(label.at + along * (1 - label.anchor) - up * (1 - kAscent));
}

void Cover(const Pixels& pixels, Bounds& bounds) {
  bounds.Include(pixels.corner);
  bounds.Include(pixels.corner + pixels.size);
}

}  // namespace

void Bounds::Include(Spot spot) {
  low = {std::min(low.x, spot.x), std::min(low.y, spot.y)};
  high = {std::max(high.x, spot.x), std::max(high.y, spot.y)};
}

Bounds BoundsOf(const Scene& scene) {
  Bounds bounds{{}, scene.size};
  for (const auto& item : scene.items)
    std::visit([&](const auto& shape) { Cover(shape, bounds); }, item);
  return bounds;
}

void Paste(Scene part, Spot corner, Scene& whole) {
  for (auto& item : part.items) {
    std::visit([&](auto& shape) { Shift(shape, corner); }, item);
    whole.items.push_back(std::move(item));
  }
}

}  // namespace readonce::cli

// A Scene is a drawing that does not depend on the file format: a list of
// discs, paths, labels and images. render.h and terminal.h turn it into output.
#ifndef READONCE_CLIENT_CLI_PICTURES_SCENE_H_
#define READONCE_CLIENT_CLI_PICTURES_SCENE_H_

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace readonce::cli {

// A position or a size. Lengths are in points (1/72 inch), from the top left.
struct Spot {
  double x = 0;
  double y = 0;

  Spot operator+(Spot other) const { return {x + other.x, y + other.y}; }
  Spot operator-(Spot other) const { return {x - other.x, y - other.y}; }
  Spot operator*(double factor) const { return {x * factor, y * factor}; }
};

using Polylines = std::vector<std::vector<Spot>>;

// A stencil clips an item to the union of these shapes, each filled by the
// even-odd rule. An empty stencil clips nothing.
using Stencil = std::vector<Polylines>;

struct Paint {
  uint32_t rgb = 0;
  double opacity = 0;  // 0 paints nothing.
};

struct Style {
  Paint fill = {};
  Paint stroke = {};
  double stroke_width = 0;
};

// Each disc is painted by itself, so translucent ones darken where they
// overlap.
struct Discs {
  std::vector<Spot> centres;
  double radius = 0;
  Style style;
  Stencil stencil = {};
};

// The paths are painted as one shape, filled by the even-odd rule.
struct Paths {
  Polylines paths;
  bool closed = false;
  Style style;
};

struct Label {
  Spot at;  // On the baseline.
  // 0 if the text starts there, 0.5 if it is centred, 1 if it ends there.
  double anchor = 0;
  double size = 0;
  uint32_t rgb = 0;
  std::string text;
  bool upright = false;  // Whether it reads from bottom to top.
};

struct Pixels {
  Spot corner;
  Spot size;
  int columns = 0;
  int rows = 0;
  std::vector<uint32_t> rgb;
  Stencil stencil = {};
};

// Later items lie on top of earlier ones.
struct Scene {
  Spot size;
  std::string description;  // For the file's metadata.
  std::vector<std::variant<Discs, Paths, Label, Pixels>> items;
};

struct Bounds {
  Spot low;
  Spot high;

  void Include(Spot spot);
  Spot size() const { return high - low; }
};

// The scene's own rectangle, and whatever reaches beyond it.
Bounds BoundsOf(const Scene& scene);

// Adds the items of `part` to `whole`, with the part's origin at `corner`.
void Paste(Scene part, Spot corner, Scene& whole);

inline std::vector<Spot> Rectangle(Spot corner, Spot size) {
  return {corner, corner + Spot{size.x, 0}, corner + size,
          corner + Spot{0, size.y}};
}

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_SCENE_H_

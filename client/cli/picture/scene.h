#ifndef READONCE_CLIENT_CLI_PICTURE_SCENE_H_
#define READONCE_CLIENT_CLI_PICTURE_SCENE_H_

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace readonce::cli {

// Lengths are in points, from the top left.
struct Spot {
  double x = 0;
  double y = 0;
};

struct Paint {
  uint32_t rgb = 0;
  double opacity = 0;  // 0 paints nothing.
};

struct Style {
  Paint fill = {};
  Paint stroke = {};
  double stroke_width = 0;
};

// Each is painted by itself, so translucent ones darken where they overlap.
struct Discs {
  std::vector<Spot> centres;
  double radius = 0;
  Style style;
};

// Painted as one shape, filled by the even-odd rule.
struct Paths {
  std::vector<std::vector<Spot>> paths;
  bool closed = false;
  Style style;
};

struct Label {
  Spot at;  // On the baseline.
  double anchor =
      0;  // 0 if the text starts there, 0.5 if centred, 1 if it ends.
  double size = 0;
  uint32_t rgb = 0;
  std::string text;
};

struct Pixels {
  Spot corner;
  Spot size;
  int columns = 0;
  int rows = 0;
  std::vector<uint32_t> rgb;
};

// A drawing that does not depend on the file format. Later items lie on top.
struct Scene {
  Spot size;
  std::string description;
  std::vector<std::variant<Discs, Paths, Label, Pixels>> items;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURE_SCENE_H_

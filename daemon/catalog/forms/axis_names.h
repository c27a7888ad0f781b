#ifndef READONCE_DAEMON_CATALOG_FORMS_AXIS_NAMES_H_
#define READONCE_DAEMON_CATALOG_FORMS_AXIS_NAMES_H_

#include <cstdint>
#include <optional>
#include <set>
#include <string>

#include "daemon/catalog/forms/names.h"

namespace readonce::catalog {

struct AxisColumns {
  std::optional<uint32_t> x;
  std::optional<uint32_t> y;
  bool in_degrees = false;
};

// Where a header names the two coordinates of a map. If it has both x and y and
// a longitude and a latitude, the former are meant.
inline AxisColumns FindAxes(Names header) {
  const auto find = [&](const std::set<std::string>& usual) {
    std::optional<uint32_t> column;
    for (uint32_t i = header.size(); i-- > 0;) {
      if (usual.contains(BareName(header[i]))) column = i;
    }
    return column;
  };
  const AxisColumns plane{find({"x", "east", "easting", "xcoord", "pointx"}),
                          find({"y", "north", "northing", "ycoord", "pointy"})};
  const AxisColumns globe{find({"lon", "lng", "long", "longitude"}),
                          find({"lat", "latitude"}), true};
  if (plane.x && plane.y) return plane;
  if (globe.x && globe.y) return globe;
  return {plane.x ? plane.x : globe.x, plane.y ? plane.y : globe.y};
}

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_FORMS_AXIS_NAMES_H_

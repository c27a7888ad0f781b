// Recognizes the columns of a table that hold map coordinates, by their names.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_AXIS_NAMES_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_AXIS_NAMES_H_

#include <cstdint>
#include <optional>

#include "daemon/catalog/input_rules/names.h"

namespace readonce::catalog {

struct AxisColumns {
  std::optional<uint32_t> x;
  std::optional<uint32_t> y;
  bool in_degrees = false;
};

// Finds the columns named like the two coordinates of a map, such as x,
// "Easting (m)" or decimalLongitude. If the header has x and y as well as a
// longitude and a latitude, x and y are chosen.
AxisColumns FindAxes(Names header);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_AXIS_NAMES_H_

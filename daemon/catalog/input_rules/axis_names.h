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

// Where a header names the two coordinates of a map, as x, "Easting (m)" or
// decimalLongitude. If it has both x and y and a longitude and a latitude, the
// former are meant.
AxisColumns FindAxes(Names header);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_AXIS_NAMES_H_

#include "client/cli/maps/map_data.h"

#include <algorithm>
#include <cmath>

#include "daemon/catalog/points/window_input.h"

namespace readonce::cli {

ReferenceSystem SystemOfWindow(const Area& window,
                               const ReferenceSystem& of_raster) {
  if (window.system.is_known() || !of_raster.is_known()) return window.system;
  return !of_raster.in_degrees &&
                 catalog::LooksLikeDegrees(BoxOf(window.polygon))
             ? ReferenceSystem::Wgs84()
             : of_raster;
}

}  // namespace readonce::cli

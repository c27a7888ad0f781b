// Lends GDAL's conversions of coordinates to the catalog.
#ifndef READONCE_CLIENT_CLI_READERS_MAPS_GDAL_PROJECTOR_H_
#define READONCE_CLIENT_CLI_READERS_MAPS_GDAL_PROJECTOR_H_

#include "daemon/catalog/input_rules/maps/reprojection.h"

namespace readonce::cli {

// The projector loads GDAL when it is first used.
catalog::Projector GdalProjector();

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_MAPS_GDAL_PROJECTOR_H_

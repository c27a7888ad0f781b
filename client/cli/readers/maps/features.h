#ifndef READONCE_CLIENT_CLI_READERS_MAPS_FEATURES_H_
#define READONCE_CLIENT_CLI_READERS_MAPS_FEATURES_H_

#include <functional>
#include <string>

#include "client/cli/readers/maps/gdal.h"

namespace readonce::cli {

// Visits those that the SQL condition `where` selects, or with none, all. It is
// an error if it selects none.
absl::Status ForEachFeature(OGRLayerH layer, const std::string& where,
                            const std::function<void(OGRFeatureH)>& visit);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_MAPS_FEATURES_H_

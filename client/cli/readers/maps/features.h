// Iterates over the features of a GDAL layer. It is implemented in
// vector_file.cc.
#ifndef READONCE_CLIENT_CLI_READERS_MAPS_FEATURES_H_
#define READONCE_CLIENT_CLI_READERS_MAPS_FEATURES_H_

#include <functional>
#include <string>

#include "client/cli/readers/maps/gdal.h"

namespace readonce::cli {

// Visits the features that the SQL condition `where` selects, or all if it is
// empty. It is an error if a condition selects none.
absl::Status ForEachFeature(OGRLayerH layer, const std::string& where,
                            const std::function<void(OGRFeatureH)>& visit);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_MAPS_FEATURES_H_

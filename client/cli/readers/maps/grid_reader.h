// Intensities, from each kind of file.
#ifndef READONCE_CLIENT_CLI_READERS_MAPS_GRID_READER_H_
#define READONCE_CLIENT_CLI_READERS_MAPS_GRID_READER_H_

#include "absl/status/statusor.h"
#include "client/cli/readers/input_file.h"
#include "client/cli/readers/maps/map_data.h"

namespace readonce::cli {

// Of a large raster, only what lies around `window` is read. That may be null.
absl::StatusOr<v1::Raster> ReadGrid(const InputFile& file,
                                    const v1::Polygon* window,
                                    MapOptions& options, Remarks& remarks);

// Whatever GDAL opens. It runs in WithGdalOffline().
absl::StatusOr<v1::Raster> ReadRasterFile(const InputFile& file,
                                          const v1::Polygon* window,
                                          MapOptions& options,
                                          Remarks& remarks);

// Programs print the lowest float with more digits in one place than in
// another.
bool IsNoData(double value, double no_data);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_MAPS_GRID_READER_H_

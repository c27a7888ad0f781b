// Reads an intensity raster from any supported kind of file.
#ifndef READONCE_CLIENT_CLI_READERS_MAPS_GRID_READER_H_
#define READONCE_CLIENT_CLI_READERS_MAPS_GRID_READER_H_

#include "absl/status/statusor.h"
#include "client/cli/readers/input_file.h"
#include "client/cli/readers/maps/map_data.h"

namespace readonce::cli {

// If GDAL reads the file, only the cells around `window` are read. `window` may
// be null.
absl::StatusOr<v1::Raster> ReadGrid(const InputFile& file,
                                    const v1::Polygon* window,
                                    MapOptions& options, Remarks& remarks);

// Reads any raster that GDAL opens. It must run inside WithGdalOffline().
absl::StatusOr<v1::Raster> ReadRasterFile(const InputFile& file,
                                          const v1::Polygon* window,
                                          MapOptions& options,
                                          Remarks& remarks);

// Whether `value` is the marker for no data. A huge marker need only match
// roughly, since programs print the lowest float with more digits in one place
// than in another.
bool IsNoData(double value, double no_data);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_MAPS_GRID_READER_H_

// Reads a window, or given points, from any supported kind of file.
#ifndef READONCE_CLIENT_CLI_READERS_MAPS_AREA_READER_H_
#define READONCE_CLIENT_CLI_READERS_MAPS_AREA_READER_H_

#include <optional>

#include "absl/status/statusor.h"
#include "client/cli/readers/input_file.h"
#include "client/cli/readers/maps/map_data.h"

namespace readonce::cli {

// Whether the file may hold geometries, rather than rows of coordinates.
bool IsMap(const InputFile& file);

absl::StatusOr<Area> ReadArea(const InputFile& file, MapOptions& options,
                              Remarks& remarks);

// ReadArea() chooses from the readers below. ReadVectorFile() and ReadWkt()
// must run inside WithGdalOffline().

absl::StatusOr<Area> ReadVectorFile(const InputFile& file, MapOptions& options,
                                    Remarks& remarks);

// Whether a geometry in WKT (well-known text) begins anywhere in the text.
bool HoldsWkt(absl::string_view text);
// Reads WKT geometries that stand alone, or in a column of a table.
absl::StatusOr<Area> ReadWkt(const std::string& text, MapOptions& options,
                             Remarks& remarks);

// Reads a polygon from rows of x and y.
absl::StatusOr<Area> ReadVertexTable(const std::string& text, Remarks& remarks);

// Returns a GeoJSON FeatureCollection of the geometries found anywhere in some
// JSON, outside any properties. Returns nothing if there are none, or if the
// JSON is damaged.
std::optional<std::string> GatherGeoJson(const std::string& text);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_MAPS_AREA_READER_H_

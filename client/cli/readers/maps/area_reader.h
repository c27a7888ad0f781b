// Windows and given points, from each kind of file.
#ifndef READONCE_CLIENT_CLI_READERS_MAPS_AREA_READER_H_
#define READONCE_CLIENT_CLI_READERS_MAPS_AREA_READER_H_

#include <optional>

#include "absl/status/statusor.h"
#include "client/cli/readers/input_file.h"
#include "client/cli/readers/maps/map_data.h"

namespace readonce::cli {

// Whether it may hold geometries, rather than rows of coordinates.
bool IsMap(const InputFile& file);

absl::StatusOr<Area> ReadArea(const InputFile& file, MapOptions& options,
                              Remarks& remarks);

// The readers that it chooses from. All but the last run in WithGdalOffline().

absl::StatusOr<Area> ReadVectorFile(const InputFile& file, MapOptions& options,
                                    Remarks& remarks);

// Whether a geometry begins anywhere in the text.
bool HoldsWkt(absl::string_view text);
// Alone, or in a column of a table.
absl::StatusOr<Area> ReadWkt(const std::string& text, MapOptions& options,
                             Remarks& remarks);

// Rows of x and y.
absl::StatusOr<Area> ReadVertexTable(const std::string& text, Remarks& remarks);

// A FeatureCollection of the geometries anywhere in some JSON, outside any
// properties. Empty if there are none.
std::optional<std::string> GatherGeoJson(const std::string& text);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_MAPS_AREA_READER_H_

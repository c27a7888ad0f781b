// Turns the text of users' files into messages. These only parse: what the
// numbers must satisfy is the server's to check, and they pass it the lines to
// do so. Every error is INVALID_ARGUMENT.
#ifndef READONCE_CLIENT_CLI_INPUT_READERS_H_
#define READONCE_CLIENT_CLI_INPUT_READERS_H_

#include <string>

#include "absl/status/statusor.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::cli {

// Dense text, with or without names, or Matrix Market. With `gaps`, NA and the
// like are NaN.
absl::StatusOr<v1::Matrix> ReadSquareMatrix(const std::string& text,
                                            bool gaps = false);
// Dense text of any width, with the names of its rows and columns if it has
// them.
absl::StatusOr<v1::Matrix> ReadRows(const std::string& text, bool gaps);
// One row or one column, as a column.
absl::StatusOr<v1::Matrix> ReadVector(const std::string& text);
// Dense text or an ESRI ASCII grid.
absl::StatusOr<v1::Raster> ReadRaster(const std::string& text);
// Lines of `u v [weight]`, or a lone vertex.
absl::StatusOr<v1::Graph> ReadGraph(const std::string& text);
// WKT, GeoJSON or rows of x and y.
absl::StatusOr<v1::Polygon> ReadPolygon(const std::string& text);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_INPUT_READERS_H_

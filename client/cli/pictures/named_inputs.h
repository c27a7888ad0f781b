// The inputs that a layout's drawing names, fetched from the model. The layout
// comes from a server, so none of it is taken on trust.
#ifndef READONCE_CLIENT_CLI_PICTURES_NAMED_INPUTS_H_
#define READONCE_CLIENT_CLI_PICTURES_NAMED_INPUTS_H_

#include <cstdint>
#include <optional>
#include <string>

#include "client/cli/pictures/axis.h"
#include "client/cli/pictures/subject.h"
#include "daemon/shapes/graph.h"

namespace readonce::cli {

// Null if there is none, or if it is malformed.
const v1::Polygon* PolygonOf(const Subject& subject);
const v1::Raster* IntensityOf(const Subject& subject);

// Empty unless the graph is a grid of `drawing.vertices` sites.
std::optional<GridShape> GridOf(const v1::Drawing& drawing);

// Empty if there is none, or if it is malformed. A matrix gives an edge for
// each entry that is not 0, or if not `directed` for each above the diagonal.
std::optional<Graph> GraphOf(const Subject& subject, bool directed);

// A name for each vertex, or none.
const NameList& VertexNames(const Subject& subject);

// Its name if it has one, and else its number.
std::string NameOrNumber(const NameList& names, int64_t index);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_NAMED_INPUTS_H_

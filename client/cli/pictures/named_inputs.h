// Fetches from the model the inputs that a picture needs, such as its polygon
// or its graph. The layout's `drawing` says which fields hold them. The layout
// may come from a server, so none of it is taken on trust.
#ifndef READONCE_CLIENT_CLI_PICTURES_NAMED_INPUTS_H_
#define READONCE_CLIENT_CLI_PICTURES_NAMED_INPUTS_H_

#include <cstdint>
#include <optional>
#include <string>

#include "client/cli/pictures/axis.h"
#include "client/cli/pictures/subject.h"
#include "daemon/shapes/graph.h"

namespace readonce::cli {

// These two return null if there is no such input, or if it is malformed.
const v1::Polygon* PolygonOf(const Subject& subject);
const v1::Raster* IntensityOf(const Subject& subject);

// Returns nothing unless the graph is a grid of `drawing.vertices` sites.
std::optional<GridShape> GridOf(const v1::Drawing& drawing);

// Returns nothing if there is no graph, or if it is malformed. A matrix gives
// an edge for each nonzero entry, or if not `directed` for each above the
// diagonal.
std::optional<Graph> GraphOf(const Subject& subject, bool directed);

// A name for each vertex, or none.
const NameList& VertexNames(const Subject& subject);

// Returns the name at `index` if there is one, and else the number itself.
std::string NameOrNumber(const NameList& names, int64_t index);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_NAMED_INPUTS_H_

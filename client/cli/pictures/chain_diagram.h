#ifndef READONCE_CLIENT_CLI_PICTURES_CHAIN_DIAGRAM_H_
#define READONCE_CLIENT_CLI_PICTURES_CHAIN_DIAGRAM_H_

#include <cstdint>

#include "client/cli/pictures/axis.h"
#include "client/cli/pictures/scene.h"
#include "daemon/shapes/graph.h"

namespace readonce::cli {

// With more, the arrows cannot be followed.
inline constexpr uint32_t kMostStatesInDiagram = 12;

// The states around a circle, with `marked` in blue, and an arrow for each
// transition. The likelier it is, the wider.
Scene DrawChainDiagram(const Graph& transitions, const NameList& names,
                       uint32_t marked);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_CHAIN_DIAGRAM_H_

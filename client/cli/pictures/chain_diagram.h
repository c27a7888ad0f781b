// Draws a small Markov chain as a diagram of states and arrows.
#ifndef READONCE_CLIENT_CLI_PICTURES_CHAIN_DIAGRAM_H_
#define READONCE_CLIENT_CLI_PICTURES_CHAIN_DIAGRAM_H_

#include <cstdint>

#include "client/cli/pictures/axis.h"
#include "client/cli/pictures/scene.h"
#include "daemon/shapes/graph.h"

namespace readonce::cli {

// With more states than this, the arrows cannot be followed.
inline constexpr uint32_t kMostStatesInDiagram = 12;

// Puts the states around a circle, with `marked` in blue, and draws an arrow
// for each transition. A likelier transition has a wider arrow.
Scene DrawChainDiagram(const Graph& transitions, const NameList& names,
                       uint32_t marked);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_CHAIN_DIAGRAM_H_

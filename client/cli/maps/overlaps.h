#ifndef READONCE_CLIENT_CLI_MAPS_OVERLAPS_H_
#define READONCE_CLIENT_CLI_MAPS_OVERLAPS_H_

#include "client/cli/input/input_file.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::cli {

// Within one part, a ring inside another is a hole, and so what two rings share
// would be one too. If some overlap only in part, this makes each outer ring a
// part of its own, with a warning, so that the window is their union.
v1::Polygon SeparateOverlaps(v1::Polygon::Part rings, Remarks& remarks);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_MAPS_OVERLAPS_H_

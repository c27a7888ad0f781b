// The vectorised kernel that makes one step of HeightFunction.
#ifndef READONCE_DAEMON_MODELS_LATTICES_HEIGHT_SWEEP_H_
#define READONCE_DAEMON_MODELS_LATTICES_HEIGHT_SWEEP_H_

#include <span>

#include "daemon/models/lattices/height_function.h"

namespace readonce::models {

// Applies one random sweep to one, two or three surfaces. The result is the
// same on every vector target.
void SweepHeights(const HeightFunction::Layout& layout,
                  std::span<HeightFunction::State* const> surfaces,
                  entropy::BitStream& bits);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_LATTICES_HEIGHT_SWEEP_H_

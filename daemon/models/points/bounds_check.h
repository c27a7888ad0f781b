// A run-time check that the carried state lies within the bounds. Bounds that
// missed it would give wrong samples that look right.
#ifndef READONCE_DAEMON_MODELS_POINTS_BOUNDS_CHECK_H_
#define READONCE_DAEMON_MODELS_POINTS_BOUNDS_CHECK_H_

#include "absl/status/status.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// Ends the lane with an internal error unless `holds`. The birth-and-death and
// Widom-Rowlinson chains call this on every proposal. The sweep calls it only
// where it reasons about labels: when it finds a conjunction to be false, when
// a saturation's truth table reduces to a known label, and to check that a
// neighbour's label is well formed.
inline void CheckStateIsInBounds(bool holds) {
  if (!holds) [[unlikely]] {
    throw entropy::Interrupted(
        absl::InternalError("bug: the carried state left the bounds"));
  }
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_BOUNDS_CHECK_H_

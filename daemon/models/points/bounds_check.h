#ifndef READONCE_DAEMON_MODELS_POINTS_BOUNDS_CHECK_H_
#define READONCE_DAEMON_MODELS_POINTS_BOUNDS_CHECK_H_

#include "absl/status/status.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// Every chain for a point process calls this on every proposal. Bounds that
// missed the carried state would give wrong samples that look right.
inline void CheckStateIsInBounds(bool holds) {
  if (!holds) [[unlikely]] {
    throw entropy::Interrupted(
        absl::InternalError("bug: the carried state left the bounds"));
  }
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_BOUNDS_CHECK_H_

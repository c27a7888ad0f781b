// The labels by which the sweep's bounds describe every possible state at once.
//
// Each point of the bounds is sure (present in every state), or carries a
// literal: it is present exactly when an unknown Boolean variable is true (or
// false). Every starting state corresponds to some assignment of the variables.
// Unlike upper and lower sets, this remembers that two unsure points exclude
// each other.
#ifndef READONCE_DAEMON_MODELS_POINTS_LABEL_H_
#define READONCE_DAEMON_MODELS_POINTS_LABEL_H_

#include <cstdint>

namespace readonce::models {

// A label packs (variable << 2 | negated << 1 | in_state). The last bit says
// whether the point is in the carried state, the one state that the read-once
// loop follows. Variable 0 is always true, so it gives the labels of a point
// that is in every state, and of one that is in none.
using Label = uint32_t;
inline constexpr Label kSure = 0b01;
inline constexpr Label kRejected = 0b10;

inline Label Not(Label label) { return label ^ 0b11; }
inline bool InState(Label label) { return (label & 1) != 0; }
inline bool IsNegated(Label label) { return (label & 0b10) != 0; }
inline uint32_t VariableOf(Label label) { return label >> 2; }
inline bool IsUnsure(Label label) { return VariableOf(label) != 0; }

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_LABEL_H_

// Gives each proposal of a band its verdict, as a label: sure, rejected or
// unsure. For an interaction of Strauss form, counting the bits of the masks
// from geometry.h and flipping coins settles most proposals. For any other,
// only a proposal with no neighbour is settled here. The rest go to the Judge.
#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_VERDICTS_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_VERDICTS_H_

#include <cstddef>

#include "daemon/models/points/sweep/sweep_bounds.h"
#include "daemon/models/points/sweep/sweep_rule.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// Labels `bounds.proposals`, which are those of occupied band `band`, and sets
// `bounds.unsure` if any is unsure.
void LabelProposals(const SweepRule& rule, size_t band, SweepBounds& bounds,
                    entropy::BitStream& bits);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_VERDICTS_H_

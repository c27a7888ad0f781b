#ifndef READONCE_DAEMON_MODELS_POINTS_SWEEP_VERDICTS_H_
#define READONCE_DAEMON_MODELS_POINTS_SWEEP_VERDICTS_H_

#include <cstddef>

#include "daemon/models/points/sweep/sweep_bounds.h"
#include "daemon/models/points/sweep/sweep_rule.h"
#include "entropy/bit_stream.h"

namespace readonce::models {

// Labels the proposals in `bounds`, which are those of one band, and sets
// `bounds.unsure` if any is. Counting the bits of their masks settles most of
// them, and the rest go before the Judge.
void LabelProposals(const SweepRule& rule, size_t band, SweepBounds& bounds,
                    entropy::BitStream& bits);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_SWEEP_VERDICTS_H_

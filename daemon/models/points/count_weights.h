// The law of the number of points in a cell, as weights for a table.
#ifndef READONCE_DAEMON_MODELS_POINTS_COUNT_WEIGHTS_H_
#define READONCE_DAEMON_MODELS_POINTS_COUNT_WEIGHTS_H_

#include <vector>

namespace readonce::models {

// An outcome with less than this share of the likeliest one's weight is left
// out. Even thousands of such are far below the 2^-63 that a Categorical
// resolves.
inline constexpr double kNegligibleWeight = 0x1p-80;

// Returns the weights, scaled so that the greatest is 1. Count n has weight
// mean^n factor^(n(n-1)/2) / n!, which is a Poisson count with a factor for
// each pair.
std::vector<double> CountWeights(double mean, double factor);

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_COUNT_WEIGHTS_H_

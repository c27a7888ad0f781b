// Tail bounds for the health tests. A count's "surprise" says how unlikely it
// is for sound bits: a surprise of s bits, or more, has probability at most
// 2^-s in each tail. These are bounds and not approximations, so they hold for
// any number of trials.
#ifndef READONCE_ENTROPY_HEALTH_SURPRISE_H_
#define READONCE_ENTROPY_HEALTH_SURPRISE_H_

#include <cstdint>
#include <span>

namespace readonce::entropy {

// Returns the surprise of `hits` in `trials`, if each is a hit with probability
// `p` whatever came before it. This is Chernoff's bound, in whichever tail
// `hits` lies.
double SurpriseOfHits(uint64_t hits, uint64_t trials, double p);

struct CountsSurprise {
  double too_uneven = 0;
  double too_even = 0;
};

// Returns the surprise of a histogram of equally likely, independent values. It
// judges what a chi-square test does, but holds however few fall in each cell.
CountsSurprise SurpriseOfCounts(std::span<const uint64_t> counts);

// The logarithm of E exp(tilt * (C log(C / mean) - C + mean)) for a Poisson C,
// or a little more. The tilt is from -8 to 0.9.
double LogMomentOfCell(double mean, double tilt);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_HEALTH_SURPRISE_H_

// Continuous draws, right to within a few roundings of a double.
#ifndef READONCE_ENTROPY_DRAWS_CONTINUOUS_H_
#define READONCE_ENTROPY_DRAWS_CONTINUOUS_H_

#include "entropy/bit_stream.h"

namespace readonce::entropy {

// The C library picks its code by the CPU, and its last digits differ. These
// give the same double everywhere, so values that are output go through them.
double PortableLog(double x);
double PortableExp(double x);

// With mean 1.
double DrawExponential(BitStream& bits);
// With mean 0 and variance 1.
double DrawNormal(BitStream& bits);
// With rate 1, for shape >= 1.
double DrawGamma(double shape, BitStream& bits);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRAWS_CONTINUOUS_H_

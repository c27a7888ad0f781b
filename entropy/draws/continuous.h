// Exponential, normal and gamma draws, right to within a few roundings of a
// double, and a logarithm and exponential that are the same on every machine.
#ifndef READONCE_ENTROPY_DRAWS_CONTINUOUS_H_
#define READONCE_ENTROPY_DRAWS_CONTINUOUS_H_

#include "entropy/bit_stream.h"

namespace readonce::entropy {

// The C library picks its code by the CPU, and its last digits differ. These
// give the same double everywhere, so values that are output go through them.
double PortableLog(double x);
double PortableExp(double x);

// The exponential has mean 1.
double DrawExponential(BitStream& bits);
// The normal has mean 0 and variance 1.
double DrawNormal(BitStream& bits);
// The gamma has rate 1. `shape` must be at least 1.
double DrawGamma(double shape, BitStream& bits);

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_DRAWS_CONTINUOUS_H_

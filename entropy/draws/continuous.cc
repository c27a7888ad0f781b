#include "entropy/draws/continuous.h"

#include <cmath>
#include <numbers>

namespace readonce::entropy {
namespace {

// Their sum is log 2, and small multiples of the first are exact.
constexpr double kLog2High = 0x1.62e42feep-1;
constexpr double kLog2Low = 0x1.a39ef35793c76p-33;

}  // namespace

double PortableLog(double x) {
  if (x == 0) return -HUGE_VAL;
  if (std::isinf(x)) return x;
  int exponent = 0;
  double mantissa = std::frexp(x, &exponent);
  if (mantissa < 1 / std::numbers::sqrt2) {
    mantissa *= 2;
    --exponent;
  }
  // log m = 2 atanh(s), with |s| < 0.172.
  const double s = (mantissa - 1) / (mantissa + 1);
  double tail = 0;
#pragma GCC unroll 12
  for (int k = 23; k >= 3; k -= 2) tail = (tail + 1.0 / k) * (s * s);
  return exponent * kLog2High + (2 * s + (2 * s * tail + exponent * kLog2Low));
}

double PortableExp(double x) {
  if (std::abs(x) > 800) return x < 0 ? 0 : HUGE_VAL;
  const double exponent = std::floor(x * std::numbers::log2e + 0.5);
  const double rest = x - exponent * kLog2High - exponent * kLog2Low;
  double series = 1;
#pragma GCC unroll 14
  for (int k = 14; k >= 1; --k) series = 1 + series * (rest * (1.0 / k));
  return std::ldexp(series, static_cast<int>(exponent));
}

double DrawExponential(BitStream& bits) {
  return -PortableLog(bits.Fraction());
}

// Marsaglia's polar method.
double DrawNormal(BitStream& bits) {
  for (;;) {
    const double x = 2 * bits.Fraction() - 1;
    const double y = 2 * bits.Fraction() - 1;
    const double squared = x * x + y * y;
    if (squared < 1) return x * std::sqrt(-2 * PortableLog(squared) / squared);
  }
}

// Marsaglia and Tsang's rejection from a cubed normal.
double DrawGamma(double shape, BitStream& bits) {
  const double d = shape - 1.0 / 3;
  for (;;) {
    const double normal = DrawNormal(bits);
    const double root = 1 + normal / std::sqrt(9 * d);
    if (root <= 0) continue;
    const double cube = root * root * root;
    if (bits.Bernoulli(PortableExp(normal * normal / 2 +
                                   d * (1 - cube + PortableLog(cube))))) {
      return d * cube;
    }
  }
}

}  // namespace readonce::entropy

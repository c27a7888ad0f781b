// Wide is a non-negative number with a double's precision and an exponent so
// wide that it neither overflows nor underflows. Elimination keeps its weights
// in it. There is no subtraction, so each operation adds one rounding to a
// result's relative error, and no more.
#ifndef READONCE_DAEMON_MODELS_ELIMINATION_WIDE_H_
#define READONCE_DAEMON_MODELS_ELIMINATION_WIDE_H_

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <span>

#include "daemon/models/elimination/careful_sum.h"
#include "entropy/draws/continuous.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

class Wide {
 public:
  // In any one product, the arguments of Exp() may add up to at most this in
  // absolute value.
  static constexpr double kMostLog = 1e15;

  Wide() = default;
  explicit Wide(double value) : mantissa_(value) { Normalise(); }

  // `x` is at most kMostLog in size, or is minus infinity.
  static Wide Exp(double x) {
    if (std::isinf(x)) return {};
    // This is log 2 minus the double nearest to it.
    constexpr double kRestOfLog2 = 0x1.abc9e3b39803fp-56;
    const double twos = std::round(x * std::numbers::log2e);
    Wide result(entropy::PortableExp(std::fma(-twos, std::numbers::ln2, x) -
                                     twos * kRestOfLog2));
    result.exponent_ += static_cast<int64_t>(twos);
    return result;
  }

  bool is_zero() const { return mantissa_ == 0; }
  // Returns 0 if the number is too small for a double. It must not be too large
  // for one.
  double ToDouble() const {
    return std::ldexp(mantissa_, static_cast<int>(std::clamp<int64_t>(
                                     exponent_, -4096, 4096)));
  }

  double Log() const {
    return std::log(mantissa_) +
           static_cast<double>(exponent_) * std::numbers::ln2;
  }

  friend Wide operator*(const Wide& a, const Wide& b) {
    return Wide(a.mantissa_ * b.mantissa_, a.exponent_ + b.exponent_);
  }
  // `b` is not 0.
  friend Wide operator/(const Wide& a, const Wide& b) {
    return Wide(a.mantissa_ / b.mantissa_, a.exponent_ - b.exponent_);
  }
  friend Wide operator+(const Wide& a, const Wide& b) {
    const int64_t exponent = std::max(a.exponent_, b.exponent_);
    return Wide(a.ScaledTo(exponent) + b.ScaledTo(exponent), exponent);
  }
  Wide& operator+=(const Wide& other) { return *this = *this + other; }

  // Writes the cumulative probabilities of all but the last of `weights`, and
  // returns the sum of all the weights. Each probability is right to a few
  // roundings, however small. If all the weights are 0, it writes nothing.
  static Wide Share(std::span<const Wide> weights,
                    entropy::Chance* cumulative) {
    int64_t exponent = kExponentOfZero;
    for (const Wide& weight : weights)
      exponent = std::max(exponent, weight.exponent_);
    CarefulSum all;
    for (const Wide& weight : weights) all.Add(weight.ScaledTo(exponent));
    const double sum = all.value();
    if (sum == 0) return {};
    entropy::Chance total = 0;
    entropy::Chance most = 0;
    size_t largest = 0;
    for (size_t i = 0; i < weights.size(); ++i) {
      const entropy::Chance share =
          entropy::ChanceOf(weights[i].ScaledTo(exponent) / sum);
      largest = share > most ? i : largest;
      most = std::max(most, share);
      total += share;
      if (i + 1 < weights.size()) cumulative[i] = total;
    }
    // The largest absorbs the rounding, of either sign.
    for (size_t i = 0; i + 1 < weights.size(); ++i)
      cumulative[i] += i >= largest ? entropy::kCertain - total : 0;
    return {sum, exponent};
  }

 private:
  // Zero's exponent is below that of any other number, and twice it still fits
  // an int64_t.
  static constexpr int64_t kExponentOfZero = -(int64_t{1} << 61);
  // A mantissa may drift from 1 by this factor, either way, before it is
  // normalised.
  static constexpr double kDrift = 0x1p256;

  Wide(double mantissa, int64_t exponent)
      : mantissa_(mantissa), exponent_(exponent) {
    if (!(mantissa > 1 / kDrift && mantissa < kDrift)) [[unlikely]]
      Normalise(exponent);
  }

  void Normalise(int64_t exponent = 0) {
    int more = 0;
    mantissa_ = std::frexp(mantissa_, &more);
    exponent_ = mantissa_ == 0 ? kExponentOfZero : exponent + more;
  }

  // Returns the number in units of 2^exponent, where `exponent` is no lower
  // than its own. What underflows is under 2^-500 of any number that has that
  // exponent.
  double ScaledTo(int64_t exponent) const {
    const int64_t biased = std::max<int64_t>(exponent_ - exponent + 1023, 0);
    return mantissa_ * std::bit_cast<double>(biased << 52);
  }

  double mantissa_ = 0;
  int64_t exponent_ = kExponentOfZero;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_ELIMINATION_WIDE_H_

#ifndef READONCE_DAEMON_CATALOG_POINTS_COUNT_TALLY_H_
#define READONCE_DAEMON_CATALOG_POINTS_COUNT_TALLY_H_

#include <algorithm>
#include <cmath>
#include <numbers>

namespace readonce::catalog {

// The counts of some samples, and what they say about the chance of one count.
// A normal curve is right only near its middle, so in a tail nothing but hits
// is believed.
class CountTally {
 public:
  explicit CountTally(int wanted) : wanted_(wanted) {}

  void Add(int count) {
    const double shortfall = wanted_ - count;
    draws_ += 1;
    hits_ += count == wanted_ ? 1 : 0;
    sum_ += shortfall;
    squares_ += shortfall * shortfall;
  }

  // These need two draws.
  double draws() const { return draws_; }
  double Shortfall() const { return sum_ / draws_; }
  double mean() const { return wanted_ - Shortfall(); }
  double HitRate() const { return hits_ / draws_; }
  // With few draws it is taken to be a quarter of a Poisson count's, at least.
  double Variance() const {
    const double spread = (squares_ - sum_ * Shortfall()) / (draws_ - 1);
    return std::max({spread, draws_ < kFewDraws ? mean() / 4 : 0, 0.25});
  }

  // The best guess, which is good if IsTelling().
  double Acceptance() const {
    if (hits_ >= kFewHits) return HitRate();
    return std::exp(-Shortfall() * Shortfall() / (2 * Variance())) /
           std::sqrt(2 * std::numbers::pi * Variance());
  }
  bool IsTelling() const {
    const double deviations = std::abs(Shortfall()) / std::sqrt(Variance());
    return hits_ >= kFewHits || (Variance() >= kSmoothVariance &&
                                 deviations <= (draws_ < kFewDraws ? 1 : 2));
  }

  // Whether so many draws would have under a chance in a thousand of a hit,
  // even with the long tail of a Poisson count of twice the variance (Bennett's
  // bound).
  bool IsHopeless(double draws) const {
    const double variance = 2 * Variance();
    const double excess = std::abs(Shortfall()) / variance;
    return hits_ == 0 && draws_ >= kFewDraws &&
           variance * ((1 + excess) * std::log1p(excess) - excess) >
               std::log(1000 * draws);
  }

 private:
  // Fewer draws say little about the variance, and fewer hits about acceptance.
  static constexpr double kFewDraws = 16;
  static constexpr double kFewHits = 4;
  // A count that varies less may well stop short of the one wanted.
  static constexpr double kSmoothVariance = 4;

  int wanted_;
  double draws_ = 0;
  double hits_ = 0;
  // Of the shortfalls.
  double sum_ = 0;
  double squares_ = 0;
};

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_COUNT_TALLY_H_

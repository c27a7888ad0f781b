// Estimates the chance that a sample has exactly the wanted number of points,
// from the counts of some trial draws. A draw with that number is a hit. Near
// the mean a normal approximation serves, but in a tail only hits are trusted.
#ifndef READONCE_DAEMON_CATALOG_POINTS_COUNT_TALLY_H_
#define READONCE_DAEMON_CATALOG_POINTS_COUNT_TALLY_H_

#include <algorithm>
#include <cmath>
#include <numbers>

namespace readonce::catalog {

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

  // These need at least two draws. The shortfall is the wanted count minus the
  // mean count.
  double draws() const { return draws_; }
  double Shortfall() const { return sum_ / draws_; }
  double mean() const { return wanted_ - Shortfall(); }
  double HitRate() const { return hits_ / draws_; }
  // Returns the variance of the count. With few draws it is taken to be at
  // least a quarter of a Poisson count's.
  double Variance() const {
    const double spread = (squares_ - sum_ * Shortfall()) / (draws_ - 1);
    return std::max({spread, draws_ < kFewDraws ? mean() / 4 : 0, 0.25});
  }

  // Estimates the chance of a hit. The estimate is reliable only if
  // IsTelling().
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

  // Whether `draws` draws would have less than one chance in a thousand of a
  // hit. To be safe it assumes the long tail of a Poisson count with twice the
  // variance (Bennett's bound), and with few draws a wider one still.
  bool IsHopeless(double draws) const {
    const double variance =
        draws_ < kFewDraws ? 4 * std::max(Variance(), mean()) : 2 * Variance();
    const double excess = std::abs(Shortfall()) / variance;
    return hits_ == 0 &&
           variance * ((1 + excess) * std::log1p(excess) - excess) >
               std::log(1000 * draws);
  }

 private:
  // Fewer draws say little about the variance, and fewer hits about acceptance.
  static constexpr double kFewDraws = 16;
  static constexpr double kFewHits = 4;
  // The normal approximation is trusted only from this variance up. A count
  // that varies less may never reach the one wanted.
  static constexpr double kSmoothVariance = 4;

  int wanted_;
  double draws_ = 0;
  double hits_ = 0;
  // These are the sum of the draws' shortfalls, and the sum of their squares.
  double sum_ = 0;
  double squares_ = 0;
};

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_POINTS_COUNT_TALLY_H_

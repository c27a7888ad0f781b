// An interval of numbers, such as an axis or a colour scale spans.
#ifndef READONCE_CLIENT_CLI_PICTURES_INTERVAL_H_
#define READONCE_CLIENT_CLI_PICTURES_INTERVAL_H_

#include <algorithm>
#include <cmath>

namespace readonce::cli {

// Whether a number is neither NaN nor so large that a difference overflows.
inline bool IsDrawable(double number) { return std::abs(number) < 1e300; }

// It starts empty, and grows by Include().
struct Interval {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;

  void Include(double number) {
    if (!IsDrawable(number)) return;
    low = std::min(low, number);
    high = std::max(high, number);
  }

  // Returns this interval, or a longer one if it is empty or too short to
  // divide by.
  Interval Proper() const {
    if (low > high) return {0, 1};
    if (length() > 1e-300) return *this;
    return {low, low + std::max(std::abs(low), 1.0)};
  }

  double length() const { return high - low; }
  // Returns where `number` lies: 0 at `low` and 1 at `high`.
  double Share(double number) const { return (number - low) / length(); }
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_INTERVAL_H_

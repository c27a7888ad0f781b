// The gap (see cftp/gap_watch.h) of bounds that are two lists of numbers.
#ifndef READONCE_DAEMON_MODELS_DISTANCE_H_
#define READONCE_DAEMON_MODELS_DISTANCE_H_

#include <cmath>
#include <cstdint>
#include <type_traits>
#include <vector>

namespace readonce::models {

// The sum of the absolute differences.
template <typename T>
double DistanceBetween(const std::vector<T>& a, const std::vector<T>& b) {
  std::conditional_t<std::is_integral_v<T>, int64_t, double> sum = 0;
  for (size_t i = 0; i < a.size(); ++i) sum += std::abs(a[i] - b[i]);
  return static_cast<double>(sum);
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_DISTANCE_H_

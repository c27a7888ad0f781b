#include "entropy/health/surprise.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

namespace readonce::entropy {
namespace {

// Above this mean count in a cell, LogMomentOfCell() uses a limit in place of
// its series.
constexpr double kLargeMean = 256;

// What a cell adds to the log of the likelihood ratio.
double Deviance(double count, double mean) {
  return (count > 0 ? count * std::log1p((count - mean) / mean) : 0) - count +
         mean;
}

constexpr size_t kTabulated = 1024;
const std::array<double, kTabulated> kTimesItsLog = [] {
  std::array<double, kTabulated> table{};
  for (size_t i = 1; i < kTabulated; ++i)
    table[i] = static_cast<double>(i) * std::log(i);
  return table;
}();

double TimesItsLog(uint64_t count) {
  return count < kTabulated ? kTimesItsLog[count]
                            : static_cast<double>(count) * std::log(count);
}

}  // namespace

double SurpriseOfHits(uint64_t hits, uint64_t trials, double p) {
  const auto n = static_cast<double>(trials);
  const auto k = static_cast<double>(hits);
  return trials == 0 ? 0
                     : (Deviance(k, n * p) + Deviance(n - k, n * (1 - p))) /
                           std::numbers::ln2;
}

double LogMomentOfCell(double mean, double tilt) {
  // The limit is a chi-square's, which it nears as 1 / mean.
  if (mean > kLargeMean) return -std::log1p(-tilt) / 2 + 2 / mean;
  double sum = 0;
  const double log_mean = std::log(mean);
  double log_probability = -mean;
  for (size_t count = 0;; ++count) {
    const auto c = static_cast<double>(count);
    const double term =
        std::exp(log_probability +
                 tilt * (TimesItsLog(count) - c * log_mean - c + mean));
    sum += term;
    // By then each term is under 0.94 of the one before.
    if (c > 2 * mean + 2 && term < 1e-12 * sum)
      return std::log(sum + 16 * term);
    log_probability += log_mean - std::log(c + 1);
  }
}

// Were the total a Poisson number, the cells would be independent, and
// Chernoff's bound would apply to the sum of their deviances. That number is
// exactly n with probability at least 1 / (e sqrt n), which is all that fixing
// it can cost.
CountsSurprise SurpriseOfCounts(std::span<const uint64_t> counts) {
  const auto n = static_cast<double>(
      std::accumulate(counts.begin(), counts.end(), uint64_t{0}));
  if (n == 0) return {};
  const auto cells = static_cast<double>(counts.size());
  const double mean = n / cells;
  double deviance = 0;
  if (mean > kLargeMean) {
    for (const uint64_t count : counts)
      deviance += Deviance(static_cast<double>(count), mean);
  } else {
    for (const uint64_t count : counts) deviance += TimesItsLog(count);
    deviance -= n * std::log(mean);
  }
  // From a mean of 1 on, a cell's deviance is 0.5 to 0.58 on average. Nearly
  // every table is so close to that as to need no more work.
  if (mean >= 1 && std::abs(deviance - 0.54 * cells) < 2.5 * std::sqrt(cells))
    return {};

  const auto best = [&](std::initializer_list<double> tilts) {
    double nats = 0;
    for (const double tilt : tilts)
      nats =
          std::max(nats, tilt * deviance - cells * LogMomentOfCell(mean, tilt) -
                             1 - std::log(n) / 2);
    return nats / std::numbers::ln2;
  };
  // The best tilt is smaller the more cells there are.
  return {best({0.04, 0.07, 0.12, 0.2, 0.3, 0.4, 0.5, 0.6, 0.75, 0.9}),
          best({-0.06, -0.25, -1, -2, -4, -8})};
}

}  // namespace readonce::entropy

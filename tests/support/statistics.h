// The exactness harness: statistical checks with one false-alarm budget.
//
// A check gives a p-value that is uniform, or larger, when the sampler is
// right. The suite makes fewer than kMaxChecks of them, so under any choice of
// seeds a right sampler fails it less than once in a thousand times. A failure
// therefore means a bias: find it, and never change the seed or the threshold.
#ifndef READONCE_TESTS_SUPPORT_STATISTICS_H_
#define READONCE_TESTS_SUPPORT_STATISTICS_H_

#include <gtest/gtest.h>

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace readonce::testing {

inline constexpr double kFalseAlarmBudget = 1e-3;
inline constexpr double kMaxChecks = 1e4;
inline constexpr double kThreshold = kFalseAlarmBudget / kMaxChecks;

struct Evidence {
  double p_value = 1;
  std::string detail;
};

// For EXPECT_TRUE.
::testing::AssertionResult Agrees(const Evidence& evidence);
::testing::AssertionResult Disagrees(const Evidence& evidence);

// A sample boiled down to one of countably many outcomes.
using Outcome = int64_t;
// Weights in proportion to the probabilities. What is left out is impossible.
using Law = std::map<Outcome, double>;

// The outcomes from 0 to `size` - 1, all equally likely.
Law EvenLaw(Outcome size);

// Chi-square tests. Rare outcomes are pooled, and a test that is left with
// nothing to compare fails.
Evidence FitsLaw(std::span<const Outcome> outcomes, const Law& law);
Evidence AreIndependent(std::span<const Outcome> first,
                        std::span<const Outcome> second);
Evidence HaveSameLaw(std::span<const Outcome> first,
                     std::span<const Outcome> second);
// Disjoint pairs that stand `lag` apart.
Evidence IsSeriallyIndependent(std::span<const Outcome> outcomes,
                               size_t lag = 1);

// Student's test, for many independent values with light tails.
// `expected_error` is the standard error of `expected` itself.
Evidence HasMean(std::span<const double> values, double expected,
                 double expected_error = 0);

// The law, and independence from one outcome to the next.
::testing::AssertionResult IsExact(std::span<const Outcome> outcomes,
                                   const Law& law);

}  // namespace readonce::testing

#endif  // READONCE_TESTS_SUPPORT_STATISTICS_H_

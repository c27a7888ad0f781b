#include "tests/support/statistics.h"

#include <algorithm>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

#include "absl/strings/str_cat.h"

namespace readonce::testing {
namespace {

// The chi-square law holds far into its tail only if every cell is well filled.
constexpr double kLeastExpected = 40;

// Numbers the outcomes' groups, each of which has at least `least` weight.
std::map<Outcome, size_t> Pool(const Law& weights, double least,
                               std::vector<double>& totals) {
  std::map<Outcome, size_t> group_of;
  totals = {0};
  for (const auto& [outcome, weight] : weights) {
    if (totals.back() >= least) totals.push_back(0);
    totals.back() += weight;
    group_of[outcome] = totals.size() - 1;
  }
  if (totals.size() > 1 && totals.back() < least) {
    totals[totals.size() - 2] += totals.back();
    totals.pop_back();
    for (auto& [outcome, group] : group_of)
      group = std::min(group, totals.size() - 1);
  }
  return group_of;
}

Law Histogram(std::span<const Outcome> outcomes) {
  Law counts;
  for (const Outcome outcome : outcomes) ++counts[outcome];
  return counts;
}

Evidence ChiSquare(std::span<const double> observed,
                   std::span<const double> expected, size_t freedom) {
  if (freedom == 0) {
    ADD_FAILURE() << "too few samples or outcomes for a chi-square test";
    return {};
  }
  double statistic = 0;
  for (size_t i = 0; i < observed.size(); ++i)
    statistic += std::pow(observed[i] - expected[i], 2) / expected[i];
  return {cdf(complement(boost::math::chi_squared(static_cast<double>(freedom)),
                         statistic)),
          absl::StrCat("chi-square ", statistic, " on ", freedom,
                       " degrees of freedom")};
}

struct Mean {
  explicit Mean(std::span<const double> values) {
    const auto count = static_cast<double>(values.size());
    value = std::accumulate(values.begin(), values.end(), 0.0) / count;
    for (const double one : values) error += std::pow(one - value, 2);
    error = std::sqrt(error / (count - 1) / count);
  }

  double value = 0;
  double error = 0;
};

}  // namespace

::testing::AssertionResult Agrees(const Evidence& evidence) {
  return ::testing::AssertionResult(evidence.p_value >= kThreshold)
         << evidence.detail << ", p = " << evidence.p_value;
}

::testing::AssertionResult Disagrees(const Evidence& evidence) {
  return !Agrees(evidence);
}

Law EvenLaw(Outcome size) {
  Law law;
  for (Outcome outcome = 0; outcome < size; ++outcome) law[outcome] = 1;
  return law;
}

Evidence FitsLaw(std::span<const Outcome> outcomes, const Law& law) {
  double total = 0;
  for (const auto& [outcome, weight] : law) total += weight;
  const double scale = static_cast<double>(outcomes.size()) / total;
  std::vector<double> expected;
  const auto group_of = Pool(law, kLeastExpected / scale, expected);
  for (double& weight : expected) weight *= scale;
  std::vector<double> observed(expected.size());
  for (const auto& [outcome, count] : Histogram(outcomes)) {
    if (!law.contains(outcome) || law.at(outcome) == 0) {
      return {0, absl::StrCat("the impossible outcome ", outcome, " occurred")};
    }
    observed[group_of.at(outcome)] += count;
  }
  return ChiSquare(observed, expected, expected.size() - 1);
}

Evidence AreIndependent(std::span<const Outcome> first,
                        std::span<const Outcome> second) {
  const auto count = static_cast<double>(first.size());
  const double least = std::sqrt(kLeastExpected * count);
  std::vector<double> rows;
  std::vector<double> columns;
  const auto row_of = Pool(Histogram(first), least, rows);
  const auto column_of = Pool(Histogram(second), least, columns);
  std::vector<double> observed(rows.size() * columns.size());
  for (size_t i = 0; i < first.size(); ++i) {
    ++observed[row_of.at(first[i]) * columns.size() + column_of.at(second[i])];
  }
  std::vector<double> expected;
  for (const double row : rows) {
    for (const double column : columns)
      expected.push_back(row * column / count);
  }
  return ChiSquare(observed, expected,
                   (rows.size() - 1) * (columns.size() - 1));
}

Evidence HaveSameLaw(std::span<const Outcome> first,
                     std::span<const Outcome> second) {
  std::vector<Outcome> both(first.begin(), first.end());
  both.insert(both.end(), second.begin(), second.end());
  std::vector<Outcome> origin(first.size(), 0);
  origin.resize(both.size(), 1);
  return AreIndependent(both, origin);
}

Evidence IsSeriallyIndependent(std::span<const Outcome> outcomes, size_t lag) {
  std::vector<Outcome> earlier;
  std::vector<Outcome> later;
  for (size_t i = 0; i + lag < outcomes.size(); ++i) {
    if ((i / lag & 1) != 0) continue;
    earlier.push_back(outcomes[i]);
    later.push_back(outcomes[i + lag]);
  }
  return AreIndependent(earlier, later);
}

Evidence HasMean(std::span<const double> values, double expected,
                 double expected_error) {
  const Mean mean(values);
  const double error = std::hypot(mean.error, expected_error);
  const std::string detail =
      absl::StrCat("mean ", mean.value, " +- ", error, ", expected ", expected);
  if (!(error > 0)) return {0, detail + ", with no spread to test"};
  const boost::math::students_t student(static_cast<double>(values.size() - 1));
  return {2 * cdf(student, -std::abs(mean.value - expected) / error), detail};
}

::testing::AssertionResult IsExact(std::span<const Outcome> outcomes,
                                   const Law& law) {
  if (::testing::AssertionResult fits = Agrees(FitsLaw(outcomes, law)); !fits)
    return fits << " (law)";
  return Agrees(IsSeriallyIndependent(outcomes)) << " (independence)";
}

}  // namespace readonce::testing

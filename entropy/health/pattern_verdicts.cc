#include "entropy/health/pattern_verdicts.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "entropy/health/cutoffs.h"
#include "entropy/health/surprise.h"

namespace readonce::entropy {
namespace {

using Histogram = PatternCounts::Histogram;

uint64_t Total(std::span<const uint64_t> counts) {
  return std::accumulate(counts.begin(), counts.end(), uint64_t{0});
}

Histogram ByteOfWords(const PatternCounts& counts, size_t width,
                      size_t offset) {
  Histogram sum{};
  for (; offset < PatternCounts::kPeriod; offset += width) {
    for (size_t value = 0; value < sum.size(); ++value)
      sum[value] += counts.by_offset[offset][value];
  }
  return sum;
}

// For each mask, how many bytes have an odd number of its bits set. This is the
// Walsh transform.
Histogram OddParities(const Histogram& values) {
  std::array<int64_t, 256> excess{};
  std::copy(values.begin(), values.end(), excess.begin());
  for (size_t half = 1; half < excess.size(); half *= 2) {
    for (size_t start = 0; start < excess.size(); start += 2 * half) {
      for (size_t i = start; i < start + half; ++i) {
        const int64_t other = excess[i + half];
        excess[i + half] = excess[i] - other;
        excess[i] += other;
      }
    }
  }
  Histogram odd{};
  for (size_t mask = 0; mask < odd.size(); ++mask)
    odd[mask] = (excess[0] - excess[mask]) / 2;
  return odd;
}

std::string Apart(size_t lag) {
  return absl::StrCat(lag, lag == 1 ? " byte apart" : " bytes apart");
}

// Keeps each test's strongest evidence. A description is built only for what
// fails.
class Judge {
 public:
  explicit Judge(PatternVerdicts& verdicts) : verdicts_(verdicts) {
    for (size_t test = 0; test < kPatternTests; ++test)
      strongest_[test] = verdicts[test].empty() ? kPatternAlarmBits : HUGE_VAL;
  }

  template <typename Describe>
  void Counts(PatternTest test, std::span<const uint64_t> counts,
              Describe what) {
    const auto [uneven, even] = SurpriseOfCounts(counts);
    if (!Strongest(test, std::max(uneven, even))) return;
    const auto [least, most] = std::ranges::minmax_element(counts);
    verdicts_[test] = absl::StrCat(
        what(), " come too ", uneven > even ? "unevenly" : "evenly", ": from ",
        *least, " to ", *most, " times each");
  }

  void Values(const Histogram& values, const std::string& where) {
    Counts(kByteCounts, values, [&] { return "byte values" + where; });
    const Histogram odd = OddParities(values);
    const uint64_t bytes = Total(values);
    for (unsigned mask = 1; mask < odd.size(); ++mask) {
      if (std::has_single_bit(mask)) {
        Hits(kBitPlaces, odd[mask], bytes, 0.5, [&] {
          return absl::StrCat("bit ", std::countr_zero(mask), where, " is 1");
        });
      } else {
        Hits(kWithinBytes, odd[mask], bytes, 0.5, [&] {
          return absl::StrFormat("the bits 0x%02x%s have odd parity", mask,
                                 where);
        });
      }
    }
  }

  // One value that is too common, or missing, shows here first.
  void EachValue(const Histogram& values) {
    const uint64_t bytes = Total(values);
    for (size_t value = 0; value < values.size(); ++value)
      Hits(kByteCounts, values[value], bytes, kByteChance,
           [&] { return absl::StrCat("the value is ", value); });
  }

  void Dependence(const PatternCounts& counts) {
    const auto hits = [&](uint64_t count, double p, auto what) {
      Hits(kBetweenBytes, count, counts.compared, p, what);
    };
    for (size_t lag = 1; lag <= PatternCounts::kEqualLags; ++lag) {
      hits(counts.equal_bytes[lag - 1], kByteChance,
           [&] { return "values " + Apart(lag) + " are equal"; });
    }
    for (size_t lag = 1; lag <= PatternCounts::kBitLags; ++lag) {
      for (size_t pair = 0; pair < 64; ++pair) {
        hits(counts.unequal_bits[lag - 1][pair], 0.5, [&] {
          return absl::StrCat("bits ", pair / 8, " and ", pair & 7, ", ",
                              Apart(lag), ", differ");
        });
      }
    }
    for (size_t lag = 1; lag <= PatternCounts::kNearLags; ++lag) {
      Counts(kBetweenBytes, counts.xors[lag - 1],
             [&] { return "the XORs of values " + Apart(lag); });
      Counts(kBetweenBytes, counts.differences[lag - 1],
             [&] { return "the differences of values " + Apart(lag); });
      hits(counts.near_guesses[lag - 1], kByteChance, [&] {
        return "of two values " + Apart(lag) +
               ", the first foretells the second";
      });
    }
    for (size_t context = 0; context < PatternCounts::kContexts; ++context) {
      hits(counts.context_guesses[context], kByteChance, [&] {
        return absl::StrCat(context + 2, " bytes foretell the next");
      });
    }
    for (size_t length = 3; length <= PatternCounts::kChecked; ++length) {
      for (const uint64_t count : counts.checksums[length - 1])
        hits(count, kByteChance, [&] {
          return absl::StrCat(length, " bytes end in their checksum");
        });
    }
    Counts(kBetweenBytes, counts.pairs,
           [] { return std::string("pairs of neighbouring bytes"); });
  }

 private:
  static constexpr double kByteChance = 1.0 / 256;

  bool Strongest(PatternTest test, double surprise) {
    if (surprise <= strongest_[test]) return false;
    strongest_[test] = surprise;
    return true;
  }

  template <typename Describe>
  void Hits(PatternTest test, uint64_t hits, uint64_t trials, double p,
            Describe what) {
    const auto n = static_cast<double>(trials);
    const double excess = static_cast<double>(hits) - n * p;
    // Pearson's statistic is at least the surprise in nats, and needs no
    // logarithm.
    if (excess * excess <
        kPatternAlarmBits * std::numbers::ln2 * n * p * (1 - p))
      return;
    if (!Strongest(test, SurpriseOfHits(hits, trials, p))) return;
    verdicts_[test] =
        absl::StrFormat("%s in %.4g%% of %d cases, not %.2g%%", what(),
                        100 * static_cast<double>(hits) / n, trials, 100 * p);
  }

  PatternVerdicts& verdicts_;
  std::array<double, kPatternTests> strongest_{};
};

}  // namespace

void JudgePatterns(const PatternCounts& counts, PatternVerdicts& verdicts) {
  Judge judge(verdicts);
  for (const size_t width : {1, 2, 3, 4, 8}) {
    for (size_t offset = 0; offset < width; ++offset) {
      judge.Values(ByteOfWords(counts, width, offset),
                   width == 1 ? ""
                              : absl::StrCat(" at offset ", offset, " of ",
                                             width, "-byte words"));
    }
  }
  judge.EachValue(ByteOfWords(counts, 1, 0));
  judge.Dependence(counts);
}

void JudgeBlock(std::span<const uint8_t> block, PatternVerdicts& verdicts) {
  Histogram values{};
  for (const uint8_t byte : block) ++values[byte];
  Judge(verdicts).Counts(kByteCounts, values,
                         [] { return std::string("a block's byte values"); });
}

// There are at most 2^(n h) strings of n bytes with given counts, where h is
// the entropy of those counts, and there are C(n + 255, 255) possible sets of
// counts. With a claim of H for each bit, no string is likelier than 2^-(8 n
// H), however many bytes make a sample.
void JudgeEntropy(const PatternCounts& counts, double entropy_per_bit,
                  PatternVerdicts& verdicts) {
  const Histogram values = ByteOfWords(counts, 1, 0);
  const auto n = static_cast<double>(Total(values));
  double bits = 0;
  double ways = 0;
  for (size_t i = 0; i < values.size(); ++i) {
    const auto count = static_cast<double>(values[i]);
    if (count > 0) bits += count * std::log2(n / count);
    if (i > 0) ways += std::log2(1 + n / static_cast<double>(i));
  }
  // The stretch may begin and end within a sample, of up to 8 bytes.
  const double claimed = 8 * (n - 16) * entropy_per_bit;
  if (claimed - bits - ways > kPatternAlarmBits &&
      verdicts[kByteCounts].empty()) {
    verdicts[kByteCounts] = absl::StrFormat(
        "they leave room for at most %.3g bits of entropy a bit",
        bits / (8 * n));
  }
}

}  // namespace readonce::entropy

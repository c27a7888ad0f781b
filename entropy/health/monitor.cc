#include "entropy/health/monitor.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"

namespace readonce::entropy {
namespace {

constexpr std::array<const char*, 5> kTestNames = {
    "repetition count", "adaptive proportion", "repeated blocks", "bias",
    "serial correlation"};

// After each block, the bias and serial tests each make at most 32 one-sided
// comparisons.
constexpr double kAlarmBitsPerComparison = kAlarmBitsPerBlock + 5;

double BinaryEntropy(double p) {
  return p <= 0 || p >= 1 ? 0 : -p * std::log2(p) - (1 - p) * std::log2(1 - p);
}

// Only then can a tally be implausible, since h(f) >= 1 - (2f - 1)^2.
bool IsLopsided(const Tally& tally) {
  const auto trials = static_cast<int64_t>(tally.trials);
  const auto excess =
      static_cast<double>(2 * static_cast<int64_t>(tally.hits) - trials);
  return excess * excess >
         kAlarmBitsPerComparison * static_cast<double>(trials);
}

std::string Percent(double share) {
  return absl::StrFormat("%.6g%%", 100 * share);
}

}  // namespace

HealthMonitor::HealthMonitor(Claim claim, RepeatFinder::Depth depth)
    : claim_(claim),
      cutoffs_(claim.entropy_per_bit),
      repeats_(cutoffs_.repeat_bytes, depth) {}

absl::Status HealthMonitor::Test(std::span<const uint8_t> block) {
  if (!status_.ok() || block.empty()) return status_;
  const BlockCounts counts = CountBlock(block);
  bytes_ += block.size();

  if (const uint64_t run = LongestRun(block, counts.may_hold_run);
      run >= cutoffs_.repetition) {
    Fail(kRepetition, absl::StrCat(run, " equal bytes in a row"));
  }
  highest_proportion_ = std::max(highest_proportion_, counts.like_first);
  if (counts.like_first >= cutoffs_.proportion) {
    Fail(kProportion, absl::StrCat("one value ", counts.like_first,
                                   " times in ", block.size(), " bytes"));
  }
  if (repeats_.Repeats(block)) {
    Fail(kRepeats,
         absl::StrCat("the same ", cutoffs_.repeat_bytes, " bytes came twice"));
  }
  // Faulty processors give such words with the success flag set. One is legal.
  stuck_words_ += counts.stuck_words;
  if (stuck_words_ > 1 && claim_.entropy_per_bit == 1) {
    Fail(kRepeats, "several words were all zeros or all ones");
  }
  for (Window& window : windows_) {
    if ((blocks_ & (window.length_in_blocks - 1)) == 0) {
      window = {window.length_in_blocks};
    }
    window.ones += counts.ones;
    window.bit_changes += counts.bit_changes;
    window.byte_changes += counts.byte_changes;
    if (claim_.independent || IsLopsided(window.ones) ||
        IsLopsided(window.bit_changes) || IsLopsided(window.byte_changes))
        [[unlikely]] {
      TestWindow(window);
    }
  }
  ++blocks_;
  return status_;
}

// May understate a run that is shorter than any cutoff.
uint64_t HealthMonitor::LongestRun(std::span<const uint8_t> block,
                                   bool may_hold_run) {
  uint64_t longest = 0;
  const auto scan = [&](std::span<const uint8_t> bytes) {
    for (const uint8_t byte : bytes) {
      last_run_ = byte == last_byte_ ? last_run_ + 1 : 1;
      last_byte_ = byte;
      longest = std::max(longest, last_run_);
    }
  };
  if (may_hold_run || block.size() < 16) {
    scan(block);
  } else {
    // Only a run that crosses into or out of the block can matter.
    scan(block.first(8));
    last_run_ = 0;
    scan(block.last(8));
  }
  return longest;
}

// Of n bits, at most 2^(n h(f)) patterns are as lopsided as a share f, and by
// the claim none is likelier than 2^-(n H). The same holds for a pattern of
// changes, since given the earlier bits each change fixes one more bit.
bool HealthMonitor::IsImplausible(const Tally& tally) const {
  return static_cast<double>(tally.trials) *
             (claim_.entropy_per_bit - BinaryEntropy(tally.share())) >
         kAlarmBitsPerComparison;
}

void HealthMonitor::TestWindow(const Window& window) {
  if (IsImplausible(window.ones)) {
    Fail(kBias, absl::StrCat(Percent(window.ones.share()), " ones in ",
                             window.ones.trials, " bits"));
  }
  bool correlated = IsImplausible(window.bit_changes);
  if (claim_.independent && window.ones.trials > 0) {
    // Independent bits differ with probability 2p(1-p). McDiarmid's inequality
    // bounds the noise in each side of the comparison.
    const double p = window.ones.share();
    const double noise =
        std::sqrt(2 * std::numbers::ln2 * (kAlarmBitsPerComparison + 1) /
                  static_cast<double>(window.bit_changes.trials));
    correlated |=
        std::abs(window.bit_changes.share() - 2 * p * (1 - p)) > 2 * noise;
  }
  if (correlated) {
    Fail(kSerial, absl::StrCat(Percent(1 - window.bit_changes.share()),
                               " of neighbouring bits are equal"));
  }
  if (IsImplausible(window.byte_changes)) {
    Fail(kSerial, absl::StrCat(Percent(1 - window.byte_changes.share()),
                               " of bits a byte apart are equal"));
  }
}

void HealthMonitor::Fail(Name test, const std::string& evidence) {
  if (failures_[test]) return;
  failures_[test] = evidence;
  std::vector<std::string> failed;
  for (size_t i = 0; i < kTests; ++i) {
    if (const auto& failure = failures_[i]) {
      failed.push_back(
          absl::StrCat("the ", kTestNames[i], " test (", *failure, ")"));
    }
  }
  status_ = absl::DataLossError(absl::StrCat(
      "failed ", absl::StrJoin(failed, " and "), " by byte ", bytes_));
}

std::vector<Finding> HealthMonitor::Findings() const {
  const Window& all = windows_.back();
  const std::array<std::string, kTests> observed = {
      absl::StrCat("no ", cutoffs_.repetition, " equal bytes in a row"),
      absl::StrCat("at most ", highest_proportion_, " in ", kBlockBytes,
                   " bytes; ", cutoffs_.proportion, " would fail"),
      absl::StrCat("no ", cutoffs_.repeat_bytes, " bytes seen twice"),
      absl::StrCat(Percent(all.ones.share()), " ones"),
      absl::StrCat(Percent(1 - all.bit_changes.share()),
                   " of neighbouring bits are equal")};
  std::vector<Finding> findings;
  for (size_t i = 0; i < kTests; ++i) {
    findings.push_back(
        {kTestNames[i], !failures_[i], failures_[i].value_or(observed[i])});
  }
  return findings;
}

}  // namespace readonce::entropy

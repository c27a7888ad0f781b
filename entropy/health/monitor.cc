#include "entropy/health/monitor.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"

namespace readonce::entropy {
namespace {

const char* NameOfTest(size_t test) {
  constexpr std::array kBlockTests = {"repetition count", "adaptive proportion",
                                      "repeated blocks", "bias",
                                      "serial correlation"};
  return test < kBlockTests.size()
             ? kBlockTests[test]
             : kPatternTestNames[test - kBlockTests.size()];
}

// Shared pattern tests get every block until they have had kSharedStartUpBytes,
// and then one block in kSharedOneIn. That adds about a fiftieth to RDRAND's
// time.
constexpr uint64_t kSharedStartUpBytes = 16 << 10;
constexpr uint64_t kSharedOneIn = 1024;

// After each block, the bias and serial tests each make at most 2^5 one-sided
// comparisons, which share that test's allowance.
constexpr double kAlarmBitsPerComparison = kAlarmBitsPerBlock + 5;

double BinaryEntropy(double p) {
  return p <= 0 || p >= 1 ? 0 : -p * std::log2(p) - (1 - p) * std::log2(1 - p);
}

// A quick filter: only a tally for which this is true can be implausible, since
// the binary entropy h(f) is at least 1 - (2f - 1)^2.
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

HealthMonitor::HealthMonitor(Claim claim, RepeatFinder::Depth depth,
                             std::shared_ptr<PatternTests> shared)
    : claim_(claim),
      cutoffs_(claim.entropy_per_bit),
      repeats_(cutoffs_.repeat_bytes, depth),
      shares_patterns_(shared != nullptr),
      patterns_(shares_patterns_
                    ? std::move(shared)
                    : std::make_shared<PatternTests>(claim.entropy_per_bit)) {
  if (claim.entropy_per_bit < 1 && !claim.independent)
    wide_samples_.emplace(claim.entropy_per_bit);
}

absl::Status HealthMonitor::Test(std::span<const uint8_t> block) {
  if (!status_.ok() || block.empty()) return status_;
  const BlockCounts counts = CountBlock(block);
  bytes_ += block.size();

  if (const uint64_t run = LongestRun(block, counts.may_hold_run);
      run >= cutoffs_.repetition) {
    Fail(kRepetition, absl::StrCat(run, " equal bytes in a row"));
  }
  highest_proportion_ = std::max(highest_proportion_, counts.like_first);
  if (counts.like_first >= cutoffs_.proportion &&
      !(wide_samples_ &&
        wide_samples_->Explain(block, bytes_ - block.size()))) {
    Fail(kProportion, absl::StrCat("one value ", counts.like_first,
                                   " times in ", block.size(), " bytes"));
  }
  if (repeats_.Repeats(block)) {
    Fail(kRepeats,
         absl::StrCat("the same ", cutoffs_.repeat_bytes, " bytes came twice"));
  }
  // Faulty processors give words of all zeros or all ones with the success flag
  // set. A single one may be chance.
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
  if (IsDueForPatterns() && !patterns_->Test(block)) FailPatterns();
  ++blocks_;
  return status_;
}

absl::Status HealthMonitor::Finish() {
  if (status_.ok() && !shares_patterns_ && !patterns_->Finish()) FailPatterns();
  return status_;
}

bool HealthMonitor::IsDueForPatterns() {
  if (!shares_patterns_) return true;
  shared_start_up_ =
      shared_start_up_ && patterns_->bytes() < kSharedStartUpBytes;
  return shared_start_up_ || blocks_ % kSharedOneIn == kSharedOneIn - 1;
}

void HealthMonitor::FailPatterns() {
  const PatternVerdicts verdicts = patterns_->verdicts();
  for (size_t i = 0; i < verdicts.size(); ++i) {
    if (!verdicts[i].empty())
      Fail(static_cast<Name>(kFirstPattern + i), verdicts[i]);
  }
}

// Returns the longest run of equal bytes that reaches into this block. It may
// understate a run that is shorter than any cutoff.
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

// Let h be the binary entropy and H the claimed min-entropy of a bit. At most
// 2^(n h(f)) patterns of n bits are as lopsided as a share f, and by the claim
// none is likelier than 2^-(n H). The same holds for a pattern of changes,
// since given the earlier bits each change fixes one more bit.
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
  // One fault tends to fail many tests, and the earlier ones say it best.
  constexpr size_t kMostNamed = 3;
  std::vector<std::string> failed;
  for (size_t i = 0; i < kTests && failed.size() < kMostNamed; ++i) {
    if (const auto& failure = failures_[i])
      failed.push_back(
          absl::StrCat("the ", NameOfTest(i), " test (", *failure, ")"));
  }
  status_ = absl::DataLossError(absl::StrCat(
      "failed ", absl::StrJoin(failed, " and "), " by byte ", bytes_));
}

std::vector<Finding> HealthMonitor::Findings() const {
  const Window& all = windows_.back();
  const std::array<std::string, kTests> observed = {
      absl::StrCat("no ", cutoffs_.repetition, " equal bytes in a row"),
      highest_proportion_ < cutoffs_.proportion
          ? absl::StrCat("at most ", highest_proportion_, " in ", kBlockBytes,
                         " bytes; ", cutoffs_.proportion, " would fail")
          : "in samples that are wider than a byte",
      absl::StrCat("no ", cutoffs_.repeat_bytes, " bytes seen twice"),
      absl::StrCat(Percent(all.ones.share()), " ones"),
      absl::StrCat(Percent(1 - all.bit_changes.share()),
                   " of neighbouring bits are equal"),
      absl::StrCat(claim_.entropy_per_bit < 1
                       ? "they have room for that entropy, in "
                       : "as even as chance makes them, in ",
                   patterns_->bytes(), " bytes"),
      "none is biased, in words of up to 8 bytes",
      "no set of a byte's bits has a biased parity",
      absl::StrCat("none found, up to ", PatternCounts::kEqualLags,
                   " bytes apart")};
  std::vector<Finding> findings;
  for (size_t i = 0; i < kTests; ++i) {
    // A source that claims less than a full bit may well have such patterns, so
    // the other pattern tests are not reported as passed.
    if (claim_.entropy_per_bit < 1 && i > kFirstPattern && !failures_[i])
      continue;
    findings.push_back(
        {NameOfTest(i), !failures_[i], failures_[i].value_or(observed[i])});
  }
  return findings;
}

}  // namespace readonce::entropy

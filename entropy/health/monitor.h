// The continuous health tests. A HealthMonitor takes a source's bytes block by
// block, and fails once they are implausible for the entropy that the source
// claims. docs/sources.md lists the tests, and tested_reader.h applies them to
// a reader.
#ifndef READONCE_ENTROPY_HEALTH_MONITOR_H_
#define READONCE_ENTROPY_HEALTH_MONITOR_H_

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "entropy/health/block_counts.h"
#include "entropy/health/cutoffs.h"
#include "entropy/health/pattern_tests.h"
#include "entropy/health/repeat_finder.h"
#include "entropy/health/wide_samples.h"
#include "entropy/source_record.h"

namespace readonce::entropy {

// What a stream of bits is supposed to be.
struct Claim {
  double entropy_per_bit = 1;  // Min-entropy.
  // Whether the bits are independent, even though they may be biased.
  bool independent = false;
};

class HealthMonitor {
 public:
  // If `shared` is given, the monitor feeds those pattern tests, with only a
  // fraction of its blocks. Otherwise it has its own, which get them all.
  HealthMonitor(Claim claim, RepeatFinder::Depth depth,
                std::shared_ptr<PatternTests> shared = nullptr);

  // Tests the next kBlockBytes, or at the stream's end fewer. A failure is
  // DATA_LOSS, names the first tests that have failed, and latches.
  absl::Status Test(std::span<const uint8_t> block);

  // Call this at the stream's end, to judge the bytes that the pattern tests
  // have not covered yet.
  absl::Status Finish();

  std::vector<Finding> Findings() const;
  const std::set<uint64_t>& Landmarks() const { return repeats_.Landmarks(); }

 private:
  enum Name {
    kRepetition,
    kProportion,
    kRepeats,
    kBias,
    kSerial,
    kFirstPattern,
    kTests = kFirstPattern + int{kPatternTests}
  };

  // Sums over the blocks since a window opened. Short windows notice a sudden
  // fault at once; long ones notice a slight one in the end.
  struct Window {
    uint64_t length_in_blocks = 0;
    Tally ones = {};
    Tally bit_changes = {};
    Tally byte_changes = {};
  };

  uint64_t LongestRun(std::span<const uint8_t> block, bool may_hold_run);
  void TestWindow(const Window& window);
  bool IsImplausible(const Tally& tally) const;
  bool IsDueForPatterns();
  // Records a failure for each pattern test that has failed.
  void FailPatterns();
  void Fail(Name test, const std::string& evidence);

  const Claim claim_;
  const Cutoffs cutoffs_;
  RepeatFinder repeats_;
  std::optional<WideSamples> wide_samples_;
  const bool shares_patterns_;
  bool shared_start_up_ = true;
  const std::shared_ptr<PatternTests> patterns_;
  // Lengths are powers of two; the last window never closes.
  std::array<Window, 4> windows_{
      {{1}, {1 << 6}, {1 << 14}, {uint64_t{1} << 63}}};
  uint64_t blocks_ = 0;
  uint64_t bytes_ = 0;
  uint8_t last_byte_ = 0;
  uint64_t last_run_ = 0;
  uint32_t highest_proportion_ = 0;
  uint64_t stuck_words_ = 0;
  std::array<std::optional<std::string>, kTests> failures_;
  absl::Status status_;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_HEALTH_MONITOR_H_

#include "entropy/health/pattern_tests.h"

#include <algorithm>
#include <bit>

#include "entropy/health/cutoffs.h"

namespace readonce::entropy {
namespace {

// The windows' lengths are in bytes.
constexpr uint64_t kShortWindow = 32 << 10;
constexpr uint64_t kMediumWindow = 2 << 20;

// Comparing bytes takes most of the time, and a capture is tested each time it
// is opened. So after kComparedWhole bytes, only one stretch of kStretch bytes
// in every kThenOneIn is compared.
constexpr uint64_t kComparedWhole = 4 << 20;
constexpr uint64_t kStretch = 4 << 10;
constexpr uint64_t kThenOneIn = 8;

}  // namespace

PatternTests::PatternTests(double entropy_per_bit)
    : entropy_per_bit_(entropy_per_bit), regularities_(entropy_per_bit) {}

bool PatternTests::Test(std::span<const uint8_t> block) {
  const std::lock_guard lock(mutex_);
  counter_.CountValues(block, *short_);
  if (verdicts_[kBetweenBytes].empty())
    verdicts_[kBetweenBytes] = regularities_.Test(block);
  if (entropy_per_bit_ == 1) {
    JudgeBlock(block, verdicts_);
    if (bytes_ < kComparedWhole || bytes_ / kStretch % kThenOneIn == 0)
      counter_.CountDependence(block, *short_);
  }
  bytes_ += block.size();
  if (bytes_ % kShortWindow == 0) {
    CloseShortWindow(/*last=*/false);
  } else if (bytes_ < kShortWindow &&
             (std::has_single_bit(bytes_) || bytes_ % kStretch == 0) &&
             bytes_ > kBlockBytes) {
    Look(*short_);
  }
  return Passed();
}

bool PatternTests::Finish() {
  const std::lock_guard lock(mutex_);
  if (whole_ == nullptr) {
    Look(*short_);
  } else {
    CloseShortWindow(/*last=*/true);
  }
  return Passed();
}

uint64_t PatternTests::bytes() const {
  const std::lock_guard lock(mutex_);
  return bytes_;
}

PatternVerdicts PatternTests::verdicts() const {
  const std::lock_guard lock(mutex_);
  return verdicts_;
}

void PatternTests::Look(const PatternCounts& counts) {
  entropy_per_bit_ == 1 ? JudgePatterns(counts, verdicts_)
                        : JudgeEntropy(counts, entropy_per_bit_, verdicts_);
}

void PatternTests::CloseShortWindow(bool last) {
  Look(*short_);
  if (whole_ == nullptr) {
    medium_ = std::make_unique<PatternCounts>();
    whole_ = std::make_unique<PatternCounts>();
  }
  medium_->Add(*short_);
  short_->Clear();
  // `whole_` holds what came before the medium window.
  const bool closes = last || bytes_ % kMediumWindow == 0;
  if (closes || bytes_ < kMediumWindow || bytes_ % (kMediumWindow / 4) == 0)
    Look(*medium_);
  if (!closes) return;
  whole_->Add(*medium_);
  medium_->Clear();
  if (bytes_ > kMediumWindow) Look(*whole_);
}

bool PatternTests::Passed() const {
  return std::ranges::all_of(
      verdicts_, [](const std::string& verdict) { return verdict.empty(); });
}

}  // namespace readonce::entropy

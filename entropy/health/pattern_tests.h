// The pattern tests look for uneven counts and for dependence, as `ent` and SP
// 800-90B's estimators do. This class decides when to judge the counts (a
// "look"), and over which bytes. It is thread-safe, so that all the readers of
// one generator can feed it.
#ifndef READONCE_ENTROPY_HEALTH_PATTERN_TESTS_H_
#define READONCE_ENTROPY_HEALTH_PATTERN_TESTS_H_

#include <cstdint>
#include <memory>
#include <mutex>
#include <span>

#include "entropy/health/pattern_verdicts.h"
#include "entropy/health/regularities.h"

namespace readonce::entropy {

class PatternTests {
 public:
  // For a claim of less than a full bit, only byte counts and ramps are judged.
  explicit PatternTests(double entropy_per_bit = 1);

  // Takes the next kBlockBytes, or at the stream's end fewer. False once any
  // test has failed.
  bool Test(std::span<const uint8_t> block);
  // Judges the bytes that have come since the last look.
  bool Finish();

  uint64_t bytes() const;
  PatternVerdicts verdicts() const;

 private:
  void Look(const PatternCounts& counts);
  void CloseShortWindow(bool last);
  bool Passed() const;

  const double entropy_per_bit_;
  mutable std::mutex mutex_;
  PatternCounter counter_;
  Regularities regularities_;
  // The short window notices a sudden fault soon, and the other two a slight
  // one in the end. Those two are allocated when the short one first closes.
  const std::unique_ptr<PatternCounts> short_ =
      std::make_unique<PatternCounts>();
  std::unique_ptr<PatternCounts> medium_;
  std::unique_ptr<PatternCounts> whole_;
  uint64_t bytes_ = 0;
  PatternVerdicts verdicts_;
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_HEALTH_PATTERN_TESTS_H_

// Finds faults that are too rare to show in any count: a test ramp (bytes that
// rise in equal steps), a line of text, and the sync bytes and counters of a
// device's frames. Each is a run of predictable bytes, too long to come by
// chance.
#ifndef READONCE_ENTROPY_HEALTH_REGULARITIES_H_
#define READONCE_ENTROPY_HEALTH_REGULARITIES_H_

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace readonce::entropy {

class Regularities {
 public:
  explicit Regularities(double entropy_per_bit);

  // Takes the next bytes. Returns what it has found, or nothing.
  std::string Test(std::span<const uint8_t> block);

 private:
  // Follows the bytes that are a period apart.
  struct Steps {
    explicit Steps(size_t period) : places(period) {}

    // Takes the next byte. Returns for how many periods in a row its place has
    // changed by the same step.
    uint8_t Add(uint8_t byte);

    struct Place {
      uint8_t last = 0;
      uint8_t step = 0;
      uint8_t run = 0;
    };
    std::vector<Place> places;
    size_t next = 0;
  };

  const bool full_entropy_;
  const uint64_t longest_ramp_;
  Steps ramp_;
  uint64_t ramp_bytes_ = 0;
  uint64_t text_bytes_ = 0;
  // Most frames' lengths divide one of these.
  std::array<Steps, 2> frames_{Steps(4096), Steps(6000)};
};

}  // namespace readonce::entropy

#endif  // READONCE_ENTROPY_HEALTH_REGULARITIES_H_

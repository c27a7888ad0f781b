// What the bounds know of one point's slack for one saturation: its count of
// neighbours, less its need. The point falls when a slack is below 0.
//
// There are two upper and two lower bounds, which hold in every state that has
// the point. One of each pair counts the neighbours that it has now. The other
// starts from its birth, when a dependant's slack is known whatever its
// neighbours were, and follows the changes since.
#ifndef READONCE_DAEMON_MODELS_POINTS_CASCADE_SLACKS_H_
#define READONCE_DAEMON_MODELS_POINTS_CASCADE_SLACKS_H_

#include <cstdint>

namespace readonce::models {

// Five small integers in one word, so that one addition changes any of them.
class Slacks {
 public:
  enum Kind {
    kOfState,
    kMostByCount,
    kMostSinceBirth,
    kLeastByCount,
    kLeastSinceBirth,
    kKinds
  };
  // Each has 12 bits. That leaves room for a bound since birth that says
  // nothing, which starts at plus or minus kUnknown, and for kMostNeighbours.
  static constexpr int32_t kUnknown = 1024;
  static constexpr uint32_t kMostNeighbours = 700;
  static constexpr int32_t kMostNeed = 255;

  Slacks() = default;
  Slacks(int32_t of_state, int32_t most_by_count, int32_t most_since_birth,
         int32_t least_by_count, int32_t least_since_birth)
      : word_(Field(kOfState, of_state) | Field(kMostByCount, most_by_count) |
              Field(kMostSinceBirth, most_since_birth) |
              Field(kLeastByCount, least_by_count) |
              Field(kLeastSinceBirth, least_since_birth)) {}

  // `kinds` has a bit for each Kind that is to change by 1.
  void Raise(uint32_t kinds) { word_ += Spread(kinds); }
  void Lower(uint32_t kinds) { word_ -= Spread(kinds); }
  bool IsNegative(Kind kind) const {
    return (word_ >> (kBits * kind) & kZero) == 0;
  }

 private:
  static constexpr int kBits = 12;
  static constexpr int32_t kZero = 1 << (kBits - 1);

  static uint64_t Field(Kind kind, int32_t value) {
    return static_cast<uint64_t>(value + kZero) << (kBits * kind);
  }
  // Moves bit i to place 12 i. The product has a copy of `kinds` at every 11th
  // place.
  static uint64_t Spread(uint32_t kinds) {
    return kinds * uint64_t{0x100200400801} & 0x1001001001001;
  }

  uint64_t word_ = 0;
};

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_CASCADE_SLACKS_H_

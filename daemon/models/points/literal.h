// Literal bounds for a repulsive point process.
//
// Each point of the bounds is sure, or carries a literal: it is present exactly
// when an unknown Boolean variable is true (or false). Every starting state
// corresponds to some assignment of the variables. Unlike upper and lower sets,
// this remembers that two unsure points exclude each other.
#ifndef READONCE_DAEMON_MODELS_POINTS_LITERAL_H_
#define READONCE_DAEMON_MODELS_POINTS_LITERAL_H_

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace readonce::models {

// variable << 1 | negated. Variables count from 1.
using Literal = uint32_t;
inline constexpr Literal kSure = 0;
// Verdicts on a proposal that no point carries.
inline constexpr Literal kRejected = 1;
inline constexpr Literal kNewVariable = ~Literal{0};

// literal << 1 | whether the carried state holds the point.
using Label = uint32_t;
inline Label MakeLabel(Literal literal, bool in_state) {
  return literal << 1 | (in_state ? 1 : 0);
}
inline Literal LiteralOf(Label label) { return label >> 1; }
inline bool InState(Label label) { return (label & 1) != 0; }

// Now and then numbers the variables in use from 1 again, which keeps them
// within a label's 30 bits however long the block. `variables` is the highest
// so far.
inline void CompactVariables(std::span<Label> labels, uint32_t& variables) {
  if (variables <= 16 * labels.size() + 64) return;
  std::vector<uint32_t> in_use = {0};
  for (const Label label : labels) in_use.push_back(label >> 2);
  std::sort(in_use.begin(), in_use.end());
  in_use.erase(std::unique(in_use.begin(), in_use.end()), in_use.end());
  for (Label& label : labels) {
    const auto variable =
        std::lower_bound(in_use.begin(), in_use.end(), label >> 2) -
        in_use.begin();
    label = static_cast<Label>(variable) << 2 | (label & 3);
  }
  variables = static_cast<uint32_t>(in_use.size() - 1);
}

// The fewest and the most neighbours that a proposal has under any assignment.
class NeighbourRange {
 public:
  explicit NeighbourRange(uint32_t sure) : low_(sure), high_(sure) {}

  // Adds one variable: `same` neighbours carry `literal`, `opposite` negate it.
  void Add(Literal literal, uint32_t same, uint32_t opposite) {
    low_ += std::min(same, opposite);
    high_ += std::max(same, opposite);
    deciding_variables_ += same != opposite ? 1 : 0;
    if (same != opposite) fewer_ = literal ^ (same < opposite ? 0 : 1);
  }

  // For a proposal that is accepted with at most `tolerance` neighbours.
  Literal Verdict(uint32_t tolerance) const {
    if (high_ <= tolerance) return kSure;
    if (low_ > tolerance) return kRejected;
    return deciding_variables_ == 1 ? fewer_ : kNewVariable;
  }

 private:
  uint32_t low_;
  uint32_t high_;
  uint32_t deciding_variables_ = 0;
  Literal fewer_ = kSure;  // True when the last deciding variable gives fewer.
};

// The range for any number of neighbours. Reorders them.
inline NeighbourRange RangeOf(std::span<Label> neighbours) {
  std::sort(neighbours.begin(), neighbours.end());
  auto next = neighbours.begin();
  const auto take = [&](Literal literal) {
    uint32_t count = 0;
    for (; next != neighbours.end() && LiteralOf(*next) == literal; ++next) {
      ++count;
    }
    return count;
  };
  NeighbourRange range(take(kSure));
  while (next != neighbours.end()) {
    const Literal literal = LiteralOf(*next);
    const uint32_t same = take(literal);
    range.Add(literal, same, take(literal ^ 1));
  }
  return range;
}

}  // namespace readonce::models

#endif  // READONCE_DAEMON_MODELS_POINTS_LITERAL_H_

#include "daemon/models/points/interaction.h"

#include <algorithm>
#include <limits>

#include "daemon/models/points/bounds_check.h"
#include "entropy/draws/lazy_uniform.h"

namespace readonce::models {

Verdict JudgeByFactors(std::span<Neighbour> neighbours,
                       entropy::BitStream& bits) {
  if (neighbours.empty()) return {kSure, true};
  std::stable_sort(
      neighbours.begin(), neighbours.end(),
      [](const Neighbour& a, const Neighbour& b) { return a.label < b.label; });
  auto next = neighbours.begin();
  double for_state = 1;
  const auto take = [&](Literal literal) {
    double product = 1;
    for (; next != neighbours.end() && LiteralOf(next->label) == literal;
         ++next) {
      product *= next->factor;
      if (InState(next->label)) for_state *= next->factor;
    }
    return product;
  };
  // The least and the greatest probability under any assignment.
  double least = take(kSure);
  double greatest = least;
  int deciding_variables = 0;
  Literal kinder = kSure;
  while (next != neighbours.end()) {
    const Literal literal = LiteralOf(next->label);
    const double same = take(literal);
    const double opposite = take(literal ^ 1);
    least *= std::min(same, opposite);
    greatest *= std::max(same, opposite);
    if (same == opposite) continue;
    ++deciding_variables;
    kinder = literal ^ (same > opposite ? 0 : 1);
  }

  // The products were taken in different orders, so their roundings differ.
  const double slack = 1e-9 * for_state + std::numeric_limits<double>::min();
  CheckStateIsInBounds(least <= for_state + slack &&
                       for_state - slack <= greatest);

  entropy::LazyUniform uniform(bits);
  if (uniform.Below(entropy::ChanceOf(least))) return {kSure, true};
  if (!uniform.Below(entropy::ChanceOf(greatest))) return {kRejected, false};
  return {deciding_variables == 1 ? kinder : kNewVariable,
          uniform.Below(entropy::ChanceOf(for_state))};
}

}  // namespace readonce::models

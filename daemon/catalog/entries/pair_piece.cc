// The model pair-piece: a pair interaction that is a step function.
#include <algorithm>
#include <vector>

#include "daemon/catalog/failure.h"
#include "daemon/catalog/points/interaction.h"

namespace readonce::catalog {

absl::StatusOr<Interaction> InteractionOf(
    const v1::PairPiece& message, const models::Region::Shape& /*shape*/) {
  const std::vector steps(message.steps().begin(), message.steps().end());
  const std::vector factors(message.factors().begin(), message.factors().end());
  if (factors.size() != steps.size())
    return Invalid("factors", "`factors` must have one number for each of the ",
                   steps.size(), " `steps`; got ", factors.size());
  if (const auto fall =
          std::adjacent_find(steps.begin(), steps.end(), std::greater_equal());
      fall != steps.end())
    return Invalid("steps", "`steps` must rise, but ", fall[1], " comes after ",
                   fall[0]);
  std::vector<models::PatternStatistic> counts;
  for (size_t i = 0; i < steps.size(); ++i)
    counts.push_back(models::PairsBetween(absl::StrCat("pairs.", i),
                                          i > 0 ? steps[i - 1] : 0, steps[i]));
  return Interaction{.pairs = {models::PairPiece(steps, factors)},
                     .advice = "lower beta or the steps, raise the factors",
                     .statistics = std::move(counts)};
}

}  // namespace readonce::catalog

// The model strauss: a factor gamma for each close pair.
#include "daemon/catalog/points/interaction.h"

namespace readonce::catalog {

absl::StatusOr<Interaction> InteractionOf(
    const v1::Strauss& message, const models::Region::Shape& /*shape*/) {
  return Interaction{
      .pairs = {models::StraussHard(message.gamma(), message.radius(), 0)},
      .advice = "lower beta or radius, raise gamma",
      .statistics = {models::PairsBetween("pairs", 0, message.radius())}};
}

}  // namespace readonce::catalog

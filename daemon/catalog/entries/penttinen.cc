// The model penttinen: a factor for the overlap of each two points' discs.
#include "daemon/catalog/points/interaction.h"

namespace readonce::catalog {

absl::StatusOr<Interaction> InteractionOf(
    const v1::Penttinen& message, const models::Region::Shape& /*shape*/) {
  return Interaction{
      .pairs = {models::Penttinen(message.gamma(), message.radius())},
      .advice = "lower beta or radius, raise gamma",
      .statistics = {
          models::SumOverPairs("overlap", 2 * message.radius(),
                               [radius = message.radius()](double d) {
                                 return models::SharedDisc(d, radius);
                               })}};
}

}  // namespace readonce::catalog

// The model penttinen: a factor for the overlap of each two points' discs.
#include "daemon/catalog/points/interaction.h"

namespace readonce::catalog {

absl::StatusOr<Interaction> InteractionOf(
    const v1::Penttinen& message, const models::Region::Shape& /*shape*/) {
  return Interaction{{models::Penttinen(message.gamma(), message.radius())},
                     "lower beta or radius, raise gamma"};
}

}  // namespace readonce::catalog

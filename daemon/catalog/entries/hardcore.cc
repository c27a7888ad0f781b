// The model hardcore: points that keep a least distance.
#include "daemon/catalog/points/interaction.h"

namespace readonce::catalog {

absl::StatusOr<Interaction> InteractionOf(
    const v1::Hardcore& message, const models::Region::Shape& /*shape*/) {
  return Interaction{{models::Hardcore(message.radius())},
                     "lower beta or radius"};
}

}  // namespace readonce::catalog

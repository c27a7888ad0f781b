// The model dgs: the pair interaction of Diggle, Gates and Stibbard.
#include "daemon/catalog/points/interaction.h"

namespace readonce::catalog {

absl::StatusOr<Interaction> InteractionOf(
    const v1::Dgs& message, const models::Region::Shape& /*shape*/) {
  return Interaction{{models::DiggleGatesStibbard(message.rho())},
                     "lower beta or rho"};
}

}  // namespace readonce::catalog

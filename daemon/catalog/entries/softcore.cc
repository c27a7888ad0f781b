// The model softcore: a pair energy that is a power of the distance.
#include "daemon/catalog/points/interaction.h"

namespace readonce::catalog {

absl::StatusOr<Interaction> InteractionOf(
    const v1::Softcore& message, const models::Region::Shape& /*shape*/) {
  return Interaction{{models::Softcore(message.sigma(), message.kappa())},
                     "lower beta, sigma or kappa"};
}

}  // namespace readonce::catalog

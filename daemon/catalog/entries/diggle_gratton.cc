// The model diggle-gratton: a hard core, and beyond it a factor that rises as a
// power.
#include "daemon/catalog/failure.h"
#include "daemon/catalog/points/interaction.h"

namespace readonce::catalog {

absl::StatusOr<Interaction> InteractionOf(
    const v1::DiggleGratton& message, const models::Region::Shape& /*shape*/) {
  if (message.delta() > message.rho()) {
    return Invalid("delta", "`delta` must be from 0 to `rho`, ", message.rho(),
                   "; got ", message.delta());
  }
  return Interaction{
      {models::DiggleGratton(message.delta(), message.rho(), message.kappa())},
      "lower beta, rho or kappa"};
}

}  // namespace readonce::catalog

// The model diggle-gratton: a hard core, and beyond it a factor that rises as a
// power.
#include <cmath>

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
      .pairs = {models::DiggleGratton(message.delta(), message.rho(),
                                      message.kappa())},
      .advice = "lower beta, rho or kappa",
      .statistics = {models::SumOverPairs(
          "log_gaps", message.rho(),
          [delta = message.delta(), rho = message.rho()](double d) {
            return std::log(std::max(d - delta, 0.0) / (rho - delta));
          })}};
}

}  // namespace readonce::catalog

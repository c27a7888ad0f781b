// The model fiksel: a hard core, and beyond it an energy that decays
// exponentially.
#include <cmath>

#include "daemon/catalog/failure.h"
#include "daemon/catalog/points/interaction.h"

namespace readonce::catalog {

absl::StatusOr<Interaction> InteractionOf(
    const v1::Fiksel& message, const models::Region::Shape& /*shape*/) {
  if (message.hard_radius() > message.radius()) {
    return Invalid("hard_radius", "`hard_radius` must be from 0 to `radius`, ",
                   message.radius(), "; got ", message.hard_radius());
  }
  return Interaction{
      .pairs = {models::Fiksel(message.radius(), message.hard_radius(),
                               message.kappa(), message.a())},
      .advice = "lower beta or the radii, bring a closer to 0",
      .statistics = {models::SumOverPairs("decays", message.radius(),
                                          [kappa = message.kappa()](double d) {
                                            return std::exp(-kappa * d);
                                          })}};
}

}  // namespace readonce::catalog

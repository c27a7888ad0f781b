// The model strauss-hard: the Strauss interaction with a hard core.
#include "daemon/catalog/failure.h"
#include "daemon/catalog/points/interaction.h"

namespace readonce::catalog {

absl::StatusOr<Interaction> InteractionOf(
    const v1::StraussHard& message, const models::Region::Shape& /*shape*/) {
  if (message.hard_radius() > message.radius()) {
    return Invalid("hard_radius", "`hard_radius` must be from 0 to `radius`, ",
                   message.radius(), "; got ", message.hard_radius());
  }
  return Interaction{
      .pairs = {models::StraussHard(message.gamma(), message.radius(),
                                    message.hard_radius())},
      .advice = "lower beta or the radii, raise gamma",
      .statistics = {models::PairsBetween("pairs", 0, message.radius())}};
}

}  // namespace readonce::catalog

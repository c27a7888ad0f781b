// The model softcore: a pair energy that is a power of the distance.
#include <cmath>

#include "daemon/catalog/points/interaction.h"

namespace readonce::catalog {

absl::StatusOr<Interaction> InteractionOf(
    const v1::Softcore& message, const models::Region::Shape& /*shape*/) {
  return Interaction{
      .pairs = {models::Softcore(message.sigma(), message.kappa())},
      .advice = "lower beta, sigma or kappa",
      .statistics = {models::SumOverPairs("minus_powers", HUGE_VAL,
                                          [kappa = message.kappa()](double d) {
                                            return -std::pow(d, -2 / kappa);
                                          })}};
}

}  // namespace readonce::catalog

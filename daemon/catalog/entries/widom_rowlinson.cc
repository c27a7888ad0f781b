// The model widom-rowlinson: two types of point, which keep away from each
// other.
#include "daemon/catalog/points/interaction.h"

namespace readonce::catalog {

absl::StatusOr<Interaction> InteractionOf(
    const v1::WidomRowlinson& message, const models::Region::Shape& /*shape*/) {
  const models::PairInteraction like = models::NoInteraction();
  const models::PairInteraction unlike = models::Hardcore(message.radius());
  return Interaction{.pairs = {like, unlike, unlike, like},
                     .advice = "lower beta or radius"};
}

}  // namespace readonce::catalog

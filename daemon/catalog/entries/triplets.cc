// The model triplets: a factor for each three points that are all close.
#include "daemon/models/points/triplets.h"

#include "daemon/catalog/points/interaction.h"

namespace readonce::catalog {

absl::StatusOr<Interaction> InteractionOf(const v1::Triplets& message,
                                          const models::Region::Shape& shape) {
  Interaction interaction{
      .advice = "lower beta or radius, raise gamma",
      .statistics = {models::CloseTriples(message.radius())}};
  if (message.gamma() < 1 && message.radius() > 0) {
    interaction.terms = {std::make_shared<models::Triplets>(
        message.gamma(), message.radius(), shape)};
  }
  return interaction;
}

}  // namespace readonce::catalog

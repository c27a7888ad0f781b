// The model geyer: a factor for each point's neighbours, up to a saturation.
#include "daemon/catalog/points/interaction.h"
#include "daemon/models/points/saturation.h"

namespace readonce::catalog {

absl::StatusOr<Interaction> InteractionOf(const v1::Geyer& message,
                                          const models::Region::Shape& shape) {
  Interaction interaction{
      .advice = "lower beta, radius or saturation, bring gamma closer to 1",
      .statistics = {
          models::SaturatedNeighbours(message.radius(), message.saturation())}};
  if (message.gamma() == 1 || message.radius() == 0 ||
      message.saturation() == 0)
    return interaction;
  if (message.gamma() == 0) {
    interaction.pairs = {models::Hardcore(message.radius())};
  } else {
    interaction.terms = {std::make_shared<models::Saturation>(
        message.gamma(), message.radius(), message.saturation(), shape)};
  }
  return interaction;
}

}  // namespace readonce::catalog

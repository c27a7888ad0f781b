// The model area-interaction: a factor for the area that the points' discs
// cover.
#include "daemon/models/points/area_interaction.h"
#include "daemon/catalog/failure.h"
#include "daemon/catalog/points/interaction.h"

namespace readonce::catalog {

absl::StatusOr<Interaction> InteractionOf(const v1::AreaInteraction& message,
                                          const models::Region::Shape& shape) {
  if (shape.dimensions != 2)
    return Invalid("window",
                   "`window` must be 2-D, since this model measures areas");
  Interaction interaction{
      .advice = "lower beta or radius, bring eta closer to 1",
      .statistics = {models::SharedArea(message.radius())}};
  if (message.eta() == 1 || message.radius() == 0) return interaction;
  if (message.eta() > 0) {
    interaction.terms = {std::make_shared<models::AreaInteraction>(
        message.eta(), message.radius(), shape)};
    return interaction;
  }
  // No two discs overlap.
  const double reach = 2 * message.radius();
  if (shape.periodic &&
      std::min(shape.box.side(0), shape.box.side(1)) < reach) {
    return Invalid("eta",
                   "`eta` 0 leaves no room for a point, since on so small a "
                   "torus a disc overlaps itself; raise eta");
  }
  interaction.pairs = {models::Hardcore(reach)};
  return interaction;
}

}  // namespace readonce::catalog

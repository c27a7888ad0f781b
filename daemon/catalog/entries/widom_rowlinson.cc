#include "daemon/models/points/widom_rowlinson.h"
#include "daemon/catalog/method.h"
#include "daemon/catalog/points/interaction.h"
#include "daemon/catalog/points/point_encoding.h"
#include "daemon/versions/protobuf.h"

namespace readonce::catalog {
namespace {

constexpr const char* kFewerOrSmallerDiscs = "lower beta or radius";

std::unique_ptr<Planner> ByAlternatingMarks(
    const models::PointProcess& process) {
  return ByCftp(
      models::WidomRowlinson(process.region, process.beta, process.range()),
      {"gibbs", kFewerOrSmallerDiscs},
      [dimensions = process.region->shape().dimensions](
          const auto& /*model*/, const models::WidomRowlinson::State& state,
          entropy::BitStream& /*bits*/, v1::Sample& sample) {
        for (const uint32_t mark : {0, 1}) {
          AddSites(state[mark], dimensions, sample);
          versions::Resize(*sample.mutable_mark(), sample.x_size(), mark);
        }
      });
}

}  // namespace

absl::StatusOr<Interaction> InteractionOf(
    const v1::WidomRowlinson& message, const models::Region::Shape& /*shape*/) {
  const models::PairInteraction like = models::NoInteraction();
  const models::PairInteraction unlike = models::Hardcore(message.radius());
  return Interaction{.pairs = {like, unlike, unlike, like},
                     .advice = kFewerOrSmallerDiscs,
                     .chain = ByAlternatingMarks};
}

}  // namespace readonce::catalog

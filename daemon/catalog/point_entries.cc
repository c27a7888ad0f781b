#include <array>

#include "absl/strings/str_cat.h"
#include "daemon/catalog/cftp_sampler.h"
#include "daemon/catalog/entries.h"
#include "daemon/models/points/strauss.h"

namespace readonce::catalog {
namespace {

using models::Strauss;

void EncodePoints(const Strauss& model, const Strauss::State& state,
                  v1::Sample& sample) {
  const std::array lists = {sample.mutable_x(), sample.mutable_y(),
                            sample.mutable_z()};
  for (int side = 0; side < model.dimensions(); ++side) {
    const std::vector<double> positions = model.Positions(state, side);
    lists[side]->Add(positions.begin(), positions.end());
  }
}

template <typename Message>
absl::StatusOr<Recipe> StraussRecipe(const Message& message, double gamma,
                                     const std::string& advice) {
  Strauss::Parameters parameters{message.beta(), gamma, message.radius()};
  if (!message.window().empty()) {
    parameters.window.assign(message.window().begin(), message.window().end());
  }
  const double proposals = parameters.MeanProposals();
  if (proposals > Strauss::kMaxProposals) {
    return absl::InvalidArgumentError(
        absl::StrCat("beta times the size of the window must be at most ",
                     Strauss::kMaxProposals, "; got ", proposals));
  }
  Recipe recipe;
  const auto dimensions = static_cast<uint32_t>(parameters.window.size());
  recipe.layout.set_dimensions(dimensions);
  recipe.lane_bytes = proposals * (16 + 64 * dimensions);
  recipe.build = [parameters, advice] {
    return NewCftpSampler(Strauss(parameters), {"sweep", advice}, EncodePoints);
  };
  return recipe;
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::Strauss& strauss) {
  return StraussRecipe(strauss, strauss.gamma(),
                       "lower beta or radius, raise gamma");
}

absl::StatusOr<Recipe> RecipeFor(const v1::Hardcore& hardcore) {
  return StraussRecipe(hardcore, 0, "lower beta or radius");
}

}  // namespace readonce::catalog

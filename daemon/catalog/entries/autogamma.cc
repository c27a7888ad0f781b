#include <algorithm>
#include <vector>

#include "daemon/catalog/inputs.h"
#include "daemon/catalog/method.h"
#include "daemon/models/fields/autogamma.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

absl::Status CheckPerVertex(const char* field, int given, uint32_t vertices) {
  if (given == 1 || static_cast<uint32_t>(given) == vertices)
    return absl::OkStatus();
  return Invalid(field, "`", field,
                 "` must have one number, or one for each of the ", vertices,
                 " vertices; got ", given);
}

std::vector<double> PerVertex(
    const google::protobuf::RepeatedField<double>& given, uint32_t vertices) {
  return given.size() == 1 ? std::vector(vertices, given[0])
                           : std::vector(given.begin(), given.end());
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::Autogamma& message) {
  RO_ASSIGN_OR_RETURN(
      const GraphInput input,
      GraphInput::Check(message, {.loops = false},
                        std::max(message.shapes_size(), message.rates_size())));
  RO_RETURN_IF_ERROR(
      CheckPerVertex("shapes", message.shapes_size(), input.vertices()));
  RO_RETURN_IF_ERROR(
      CheckPerVertex("rates", message.rates_size(), input.vertices()));
  Recipe recipe = input.StartRecipe(Reals("value"));
  recipe.build = [input, shapes = message.shapes(), rates = message.rates()] {
    return ByCftp(
        models::Autogamma(input.Build(), PerVertex(shapes, input.vertices()),
                          PerVertex(rates, input.vertices())),
        {"gibbs", "lower the weights, raise the rates"}, kCopyState);
  };
  return recipe;
}

}  // namespace readonce::catalog

// The model autogamma: gamma variables whose rates rise with their neighbours'
// values.
#include <algorithm>
#include <vector>

#include "daemon/catalog/graph_input.h"
#include "daemon/catalog/method.h"
#include "daemon/models/fields/autogamma.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

std::vector<double> PerVertex(const std::vector<double>& given,
                              uint32_t vertices) {
  return given.size() == 1 ? std::vector(vertices, given[0]) : given;
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::Autogamma& message) {
  RO_ASSIGN_OR_RETURN(
      const GraphInput input,
      GraphInput::Check(message, {.loops = false},
                        std::max({message.shapes_size(), message.rates_size(),
                                  message.shapes_table().values_size(),
                                  message.rates_table().values_size()})));
  Recipe recipe = input.StartRecipe(Reals("value"));
  RO_ASSIGN_OR_RETURN(
      const std::vector<double> shapes,
      input.OneOrByVertex("shapes", message.shapes(), message.shapes_table(),
                          recipe.warnings));
  RO_ASSIGN_OR_RETURN(
      const std::vector<double> rates,
      input.OneOrByVertex("rates", message.rates(), message.rates_table(),
                          recipe.warnings));
  recipe.build = [input, shapes, rates] {
    return ByCftp(
        models::Autogamma(input.Build(), PerVertex(shapes, input.vertices()),
                          PerVertex(rates, input.vertices())),
        {"gibbs", "lower the weights, raise the rates"}, kCopyState);
  };
  return recipe;
}

}  // namespace readonce::catalog

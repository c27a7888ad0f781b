// The model factor-graph: any discrete variables, with any tables of weights.
#include <algorithm>
#include <cmath>

#include "daemon/catalog/factor_input.h"
#include "daemon/catalog/site_model.h"
#include "daemon/models/spins/set_heat_bath.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

double LogWeightOf(const std::shared_ptr<const FactorInput>& input,
                   SiteModel::State state) {
  for (size_t variable = 0; variable < state.size(); ++variable) {
    if (std::cmp_greater_equal(state[variable], input->levels[variable]))
      return -HUGE_VAL;
  }
  for (const auto& [variable, level] : input->clamps) {
    if (state[variable] != level) return -HUGE_VAL;
  }
  double sum = 0;
  for (const auto& [sites, weights] : input->tables) {
    size_t entry = 0;
    for (const uint32_t variable : sites)
      entry = entry * input->levels[variable] + state[variable];
    sum += std::log(weights[entry]);
  }
  return sum;
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::FactorGraph& message) {
  RO_ASSIGN_OR_RETURN(FactorInput checked, CheckFactorGraph(message));
  const auto input = std::make_shared<const FactorInput>(std::move(checked));
  RO_ASSIGN_OR_RETURN(Sites reduced, FactorSites(*input));
  const auto sites = std::make_shared<const Sites>(std::move(reduced));
  const uint32_t variables = input->variables.vertices();
  const uint32_t levels = std::ranges::max(input->levels);
  Recipe recipe = input->variables.StartRecipe(
      Integers("level", 0, levels - 1, v1::Drawing::KIND_SITES,
               v1::Drawing::SCALE_CATEGORIES));
  recipe.warnings = input->remarks.warnings;

  // An entry is held in the input, the reduced law and each method's copy, and
  // once more in a wide form. A lane may list a table's rows.
  constexpr double kBytesAnEntry = 48;
  constexpr double kBytesAVariableOfATable = 300;
  double pairs = 0;
  double largest = 0;
  for (const auto& [own, weights] : input->tables) {
    const auto size = static_cast<double>(weights.size());
    largest = std::max(largest, size);
    recipe.shared_bytes +=
        kBytesAnEntry * size +
        kBytesAVariableOfATable * static_cast<double>(own.size());
  }
  for (const auto& [own, weights] : sites->law.tables)
    pairs += static_cast<double>(own.size() * (own.size() - 1)) / 2;
  recipe.lane_bytes += models::SetHeatBath::BytesASite(levels) * variables +
                       16 * largest + 96.0 * levels;

  const auto copy = [sites] { return *sites; };
  recipe.site_model = [input, copy, levels] {
    return SiteModel{SiteModel::Range(0, levels),
                     std::bind_front(LogWeightOf, input), copy};
  };
  const Build chain = [sites, variables] {
    return ByCftp(models::SetHeatBath(sites->law),
                  {"heat-bath",
                   "make each table's entries more alike, give more evidence"},
                  EncoderOf(*sites, variables));
  };
  RO_ASSIGN_OR_RETURN(
      recipe.build,
      Choose(message.method(),
             {ByTables(Elimination(variables, sites->law.graph.vertices + pairs,
                                   copy, "use fewer or smaller factors"),
                       !message.method().empty()),
              {"heat-bath", Candidate::kChain, chain}}));
  return recipe;
}

}  // namespace readonce::catalog

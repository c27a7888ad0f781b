// The model autonormal: the Gaussian free field on a graph.
#include "daemon/models/fields/autonormal.h"

#include "daemon/catalog/elimination.h"
#include "daemon/models/fields/factored_field.h"
#include "daemon/versions/protobuf.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

using models::FactoredField;

// The polar method takes two fractions, and passes pi / 4 of its tries.
constexpr double kBitsANormal = 133;

TableLayout LayOutField(
    const std::shared_ptr<const Graph>& graph,
    const std::shared_ptr<const models::FillPattern>& pattern) {
  return {
      FactoredField::BytesOf(*graph, *pattern),
      FactoredField::WorkOf(*graph, *pattern),
      FactoredField::WorkADraw(*pattern), kBitsANormal * (graph->vertices - 1),
      [=](entropy::BitStream& bits) -> DrawFromTables {
        return [pattern, field = FactoredField(*graph, *pattern, bits)](
                   entropy::BitStream& bits, v1::Sample& sample) {
          versions::Resize(*sample.mutable_reals(),
                           static_cast<int>(pattern->size()));
          field.Draw({sample.mutable_reals()->mutable_data(), pattern->size()},
                     bits);
        };
      }};
}

}  // namespace

absl::StatusOr<Recipe> RecipeFor(const v1::Autonormal& message) {
  RO_ASSIGN_OR_RETURN(const GraphInput input, GraphInput::Check(message, {}));
  RO_RETURN_IF_ERROR(input.CheckConnected());
  Recipe recipe = input.StartRecipe(Reals("height"));
  const Build chain = [input] {
    return ByCftp(models::Autonormal(input.Build()),
                  {"gibbs", "use fewer vertices"}, kCopyState);
  };
  const bool is_named = !message.method().empty();
  RO_ASSIGN_OR_RETURN(
      recipe.build,
      Choose(message.method(),
             {{"gibbs", Candidate::kChain, chain},
              ByStarMesh(is_named, input,
                         {"use fewer vertices", FactoredField::kBytesAnEntry,
                          45.0 * input.vertices(), LayOutField})}));
  return recipe;
}

}  // namespace readonce::catalog

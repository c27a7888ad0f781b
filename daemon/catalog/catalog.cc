// The table of models.
#include "daemon/catalog/catalog.h"

#include <array>
#include <optional>

#include "daemon/catalog/failure.h"
#include "daemon/catalog/parameters.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

// Empty unless `kind` is a Message. Each field has passed CheckParameters, so a
// model's own file checks only what depends on several.
template <typename Message>
std::optional<absl::StatusOr<Recipe>> Row(
    const google::protobuf::Message& kind) {
  absl::StatusOr<Recipe> RecipeFor(const Message& message);  // In entries/.
  if (kind.GetDescriptor() != Message::descriptor()) return std::nullopt;
  return RecipeFor(static_cast<const Message&>(kind));
}

// clang-format off
constexpr std::array kModels = {
    Row<v1::AlternatingSign>,
    Row<v1::AreaInteraction>,
    Row<v1::Autogamma>,
    Row<v1::Autonormal>,
    Row<v1::DeadLeaves>,
    Row<v1::Dgs>,
    Row<v1::DiggleGratton>,
    Row<v1::Hardcore>,
    Row<v1::Ising>,
    Row<v1::LatticeGas>,
    Row<v1::Lozenge>,
    Row<v1::Markov>,
    Row<v1::Penttinen>,
    Row<v1::Permutation>,
    Row<v1::Potts>,
    Row<v1::RandomCluster>,
    Row<v1::SpanningTree>,
    Row<v1::Strauss>,
    Row<v1::StraussHard>,
    Row<v1::WidomRowlinson>,
};
// clang-format on

absl::StatusOr<Recipe> Check(const v1::Model& model) {
  RO_RETURN_IF_ERROR(CheckParameters(model));
  const Field* const kind = KindOf(model);
  if (kind == nullptr) return Invalid("model", "a model is required");
  for (const auto& row : kModels) {
    if (auto recipe = row(model.GetReflection()->GetMessage(model, kind)))
      return *std::move(recipe);
  }
  return absl::InternalError("bug: the catalog has no row for " +
                             DashedName(*kind));
}

}  // namespace readonce::catalog

// The table of models.
#include "daemon/catalog/catalog.h"

#include <array>

#include "daemon/catalog/failure.h"
#include "daemon/catalog/input_rules/maps/placement.h"
#include "daemon/catalog/input_rules/normalize_model.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "daemon/catalog/points/point_recipe.h"
#include "daemon/catalog/points/strata_recipe.h"
#include "daemon/catalog/small_copies.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

using google::protobuf::Message;

// Each field has passed CheckParameters, so a model's own file, in entries/,
// checks only what depends on several.
struct Entry {
  const google::protobuf::Descriptor* (*type)();
  absl::StatusOr<Recipe> (*recipe)(const Message&);
  absl::StatusOr<Interaction> (*interaction)(
      const Message&, const models::Region::Shape&) = nullptr;
};

template <typename Kind>
absl::StatusOr<Recipe> OwnRecipe(const Message& message) {
  absl::StatusOr<Recipe> RecipeFor(const Kind& message);
  return RecipeFor(static_cast<const Kind&>(message));
}

template <typename Kind>
absl::StatusOr<Interaction> OwnInteraction(const Message& message,
                                           const models::Region::Shape& shape) {
  absl::StatusOr<Interaction> InteractionOf(const Kind& message,
                                            const models::Region::Shape& shape);
  return InteractionOf(static_cast<const Kind&>(message), shape);
}

template <typename Kind>
constexpr Entry kRow = {Kind::descriptor, [](const Message& message) {
                          absl::StatusOr<Recipe> recipe =
                              OwnRecipe<Kind>(message);
                          if (recipe.ok())
                            AddSmallCopies(message, OwnRecipe<Kind>, *recipe);
                          return recipe;
                        }};

// A point process gives only its interaction.
template <typename Kind>
constexpr Entry kPointRow = {
    Kind::descriptor,
    [](const Message& message) {
      const auto& own = static_cast<const Kind&>(message);
      if constexpr (std::is_same_v<Kind, v1::Hardcore>) {
        if (HasStrata(own)) return StrataRecipe(own);
      }
      return PointRecipe(PointFields(own));
    },
    OwnInteraction<Kind>};

// clang-format off
constexpr std::array kModels = {
    kRow<v1::AlternatingSign>,
    kRow<v1::Autogamma>,
    kRow<v1::Autonormal>,
    kRow<v1::DeadLeaves>,
    kRow<v1::Domino>,
    kRow<v1::FactorGraph>,
    kRow<v1::Ising>,
    kRow<v1::LatticeGas>,
    kRow<v1::LinearExtension>,
    kRow<v1::Lozenge>,
    kRow<v1::Markov>,
    kRow<v1::Permutation>,
    kRow<v1::Potts>,
    kRow<v1::RandomCluster>,
    kRow<v1::SpanningTree>,
    kPointRow<v1::AreaInteraction>,
    kPointRow<v1::Dgs>,
    kPointRow<v1::DiggleGratton>,
    kPointRow<v1::Fiksel>,
    kPointRow<v1::Geyer>,
    kPointRow<v1::Hardcore>,
    kPointRow<v1::Hybrid>,
    kPointRow<v1::MultiStrauss>,
    kPointRow<v1::PairPiece>,
    kPointRow<v1::Penttinen>,
    kPointRow<v1::Softcore>,
    kPointRow<v1::Strauss>,
    kPointRow<v1::StraussHard>,
    kPointRow<v1::Triplets>,
    kPointRow<v1::WidomRowlinson>,
};
// clang-format on

absl::StatusOr<Interaction> AnyInteractionOf(
    const Message& message, const models::Region::Shape& shape) {
  for (const Entry& row : kModels) {
    if (row.type() == message.GetDescriptor() && row.interaction != nullptr)
      return row.interaction(message, shape);
  }
  return absl::InternalError(
      absl::StrCat("bug: the catalog has no interaction for ",
                   message.GetDescriptor()->name()));
}

absl::StatusOr<Recipe> Check(const v1::Model& model) {
  RO_RETURN_IF_ERROR(CheckParameters(model));
  if (!MayNeedNormalizing(model)) return CheckNormalized(model);
  v1::Model plain = model;
  Remarks remarks;
  RO_RETURN_IF_ERROR(Normalize(plain, remarks));
  if (NamesSystems(plain))
    RO_RETURN_IF_ERROR(
        PlaceOnPlane(plain, /*project=*/false, Projector(), remarks).status());
  absl::StatusOr<Recipe> recipe = CheckNormalized(plain);
  if (!recipe.ok()) return WithWarnings(recipe.status(), remarks.warnings);
  recipe->notes.insert(recipe->notes.begin(), remarks.notes.begin(),
                       remarks.notes.end());
  recipe->warnings.insert(recipe->warnings.begin(), remarks.warnings.begin(),
                          remarks.warnings.end());
  return recipe;
}

absl::StatusOr<Recipe> CheckNormalized(const v1::Model& model) {
  const Field* const kind = KindOf(model);
  if (kind == nullptr) return Invalid("model", "a model is required");
  for (const Entry& row : kModels) {
    if (row.type() == kind->message_type())
      return row.recipe(model.GetReflection()->GetMessage(model, kind));
  }
  return absl::InternalError("bug: the catalog has no row for " +
                             DashedName(*kind));
}

}  // namespace readonce::catalog

#include "daemon/catalog/points/point_input.h"

#include <algorithm>
#include <utility>

#include "daemon/catalog/input_rules/matrix_view.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "daemon/catalog/points/given_input.h"
#include "daemon/catalog/points/point_layout.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// Each type's beta over the largest.
absl::StatusOr<std::vector<double>> CheckBetas(const PointFields& fields,
                                               PointInput& input) {
  const std::vector<double>& betas = fields.betas;
  if (betas.empty() && !input.points)
    return Invalid(
        "beta",
        "`beta` is required: a finite number of at least 0; or give `points`");
  if (betas.empty() && input.expanded)
    return Invalid(
        "beta", "with `expand` the law depends on beta, so `beta` is required");
  const uint32_t types = input.interaction.types();
  if (betas.size() > 1 && betas.size() != types)
    return Invalid("beta",
                   "`beta` must have one number, or one for each of the ",
                   types, " type(s); got ", betas.size());
  if (!betas.empty())
    input.beta = *std::max_element(betas.begin(), betas.end());
  std::vector<double> weights(types, 1);
  const std::vector<std::string>& names = input.interaction.type_names;
  if (fields.beta_labels.size() == 1 &&
      std::ranges::count(names, fields.beta_labels[0]) > 0)
    return Invalid("beta", "`beta` names only the type ", fields.beta_labels[0],
                   "; name them all, or give one plain number");
  if (betas.size() < 2) return weights;
  RO_ASSIGN_OR_RETURN(
      const std::vector<uint32_t> places,
      PlacesByLabel("beta", fields.beta_labels, "types", types,
                    input.interaction.type_names, input.window.warnings));
  for (size_t type = 0; type < types && input.beta > 0; ++type)
    weights[type] = betas[places[type]] / input.beta.value_or(1);
  return weights;
}

// The window has the first of them for its raster, and gets their blend.
absl::StatusOr<models::Marking> CheckIntensities(const PointFields& fields,
                                                 std::vector<double> weights,
                                                 PointInput& input) {
  Window& window = input.window;
  if (fields.intensities.empty()) return models::Marking(std::move(weights));
  if (fields.intensities.size() != weights.size())
    return Invalid("intensities",
                   "`intensities` must have a grid for each of the ",
                   weights.size(), " type(s); got ", fields.intensities.size());
  const models::Raster& first = *window.shown.raster;
  std::vector<models::Raster> rasters;
  std::vector<std::string> labels;
  for (const v1::Raster* message : fields.intensities) {
    if (!fields.intensities[0]->name().empty())
      labels.push_back(message->name());
  }
  RO_ASSIGN_OR_RETURN(
      const std::vector<uint32_t> places,
      PlacesByLabel("intensities", labels, "types", weights.size(),
                    input.interaction.type_names, window.warnings));
  for (const uint32_t place : places) {
    RO_ASSIGN_OR_RETURN(models::Raster raster,
                        CheckRaster("intensities", *fields.intensities[place],
                                    window.shown.box));
    if (raster.rows != first.rows || raster.columns != first.columns ||
        raster.extent.low != first.extent.low ||
        raster.extent.high != first.extent.high) {
      return Invalid("intensities",
                     "`intensities` must all have the same rows, columns and "
                     "extent, but that of type ",
                     rasters.size(),
                     " differs from the first; put them on one grid");
    }
    rasters.push_back(std::move(raster));
  }
  models::Marking marking(std::move(weights), std::move(rasters));
  window.shown.raster = window.sampled.raster =
      std::make_shared<const models::Raster>(marking.Blend());
  return marking;
}

// Keeps those that act on a type which is sampled.
absl::StatusOr<std::vector<models::Attraction>> CheckAttractions(
    std::vector<models::Attraction> attractions,
    const std::vector<double>& weights) {
  std::erase_if(attractions,
                [&](const auto& one) { return weights[one.mark] == 0; });
  for (const auto& [mark, given_mark, gamma, radius] : attractions) {
    if (weights[given_mark] == 0) continue;
    return Invalid("gammas",
                   "`gammas` must be from 0 to 1, since pairs only repel; got ",
                   gamma, " for types ", mark, " and ", given_mark,
                   ". It may be more only for a type whose `beta` is 0 and "
                   "whose points are all `given`");
  }
  return attractions;
}

}  // namespace

absl::StatusOr<PointInput> CheckPointInput(const PointFields& fields) {
  PointInput input;
  input.model = DashedName(*fields.model.GetDescriptor());
  input.points = fields.points;
  input.expanded = fields.window.expand > 0;
  input.method = fields.method;
  WindowFields window = fields.window;
  if (!fields.intensities.empty() &&
      std::exchange(window.intensity, fields.intensities.front()) != nullptr)
    return Invalid(
        "intensities",
        "give `intensity` for all the types, or `intensities`, but not both");
  RO_ASSIGN_OR_RETURN(input.window, CheckWindow(window));
  RO_ASSIGN_OR_RETURN(input.interaction,
                      AnyInteractionOf(fields.model, input.window.sampled));
  RO_ASSIGN_OR_RETURN(std::vector<double> weights, CheckBetas(fields, input));
  RO_ASSIGN_OR_RETURN(std::vector<models::Attraction> attractions,
                      CheckAttractions(input.interaction.attractions, weights));

  models::PointProcess& process = input.process;
  RO_ASSIGN_OR_RETURN(process.marking,
                      CheckIntensities(fields, std::move(weights), input));
  process.region = std::make_shared<models::Region>(input.window.sampled);
  if (process.region->mass() == 0) {
    return Invalid(window.intensity != nullptr ? "intensity" : "window",
                   "the window has no area, or the intensity is 0 or missing "
                   "all over it; do their coordinates agree?");
  }
  process.beta = 1;
  process.pairs = input.interaction.pairs;
  process.terms = input.interaction.terms;
  process.attractions = std::move(attractions);
  if (fields.given != nullptr) {
    RO_ASSIGN_OR_RETURN(process.given, CheckGiven(*fields.given, process,
                                                  input.interaction.type_names,
                                                  input.window.warnings));
  }
  process.BoundAttractions();
  for (const v1::Raster& message : fields.covariates) {
    if (input.window.shown.dimensions != 2)
      return Invalid("covariates", "`covariates` need a 2-D window");
    RO_ASSIGN_OR_RETURN(
        models::Raster raster,
        CheckRaster("covariates", message, input.window.shown.box,
                    /*has_factors=*/false));
    input.covariates.push_back(
        {message.name().empty()
             ? absl::StrCat("covariate", input.covariates.size())
             : message.name(),
         std::make_shared<const models::Raster>(std::move(raster))});
  }
  input.layout = PointLayout(fields, input);
  return input;
}

}  // namespace readonce::catalog

// The model multi-strauss: a Strauss interaction for each two types of point.
#include <cmath>
#include <string>
#include <vector>

#include "daemon/catalog/graph_input.h"
#include "daemon/catalog/input_rules/names.h"
#include "daemon/catalog/points/interaction.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// Each two types have a table of some kilobytes.
constexpr uint32_t kMostTypes = models::PointProcess::kMaxMarks;

// The entries of a symmetric matrix, each at least 0 or NaN. Its names
// must be `names`, in any order, or become them.
absl::StatusOr<std::vector<double>> ByTypes(const std::string& field,
                                            const v1::Matrix& matrix,
                                            uint32_t types,
                                            std::vector<std::string>& names) {
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check(field, matrix, /*gaps=*/true));
  if (!view.dense() || matrix.rows() != types || matrix.columns() != types) {
    return Invalid(field, "`", field,
                   "` must list every cell of a matrix with a row and a column "
                   "for each of the ",
                   types, " types; got ", matrix.rows(), " by ",
                   matrix.columns());
  }
  const std::vector<std::string> own = ListOf(matrix.names());
  if (names.empty()) names = own;
  const std::optional<NameMatch> match = MatchNames(own, names);
  if (!own.empty() && !match)
    return Invalid(field, "`", field, "` ", Mismatch(names, own),
                   "; name the types alike in each matrix");
  const auto type_at = [&](uint32_t place) {
    return own.empty() ? place : match->places[place];
  };
  std::vector<double> values(view.size());
  for (int i = 0; i < view.size(); ++i) {
    const auto [row, column, value] = view[i];
    if (value < 0) {
      return view.InvalidEntry(i, "an entry must be at least 0; got ", value,
                               ". Write NA for no interaction");
    }
    const double mirror = matrix.values(static_cast<int>(column * types + row));
    // Allows for the last digits of a matrix that was computed.
    if (std::isnan(value) != std::isnan(mirror) ||
        std::abs(value - mirror) > 1e-12 * value) {
      return view.InvalidEntry(i, "the matrix must be symmetric, but entry (",
                               row, ", ", column, ") is ", value,
                               " and entry (", column, ", ", row, ") is ",
                               mirror, ", counting from 0");
    }
    values[type_at(row) * types + type_at(column)] =
        row < column ? value : mirror;
  }
  return values;
}

}  // namespace

absl::StatusOr<Interaction> InteractionOf(
    const v1::MultiStrauss& message, const models::Region::Shape& /*shape*/) {
  Interaction interaction{
      .pairs = {}, .advice = "lower beta or the radii, raise the gammas"};
  const uint32_t types = message.gammas().rows();
  if (types < 2 || types > kMostTypes)
    return Invalid("gammas", "`gammas` must have a row for each of 2 to ",
                   kMostTypes, " types; got ", types,
                   ". For one type, use strauss or strauss-hard");
  RO_ASSIGN_OR_RETURN(
      const std::vector<double> gammas,
      ByTypes("gammas", message.gammas(), types, interaction.type_names));
  RO_ASSIGN_OR_RETURN(
      const std::vector<double> radii,
      ByTypes("radii", message.radii(), types, interaction.type_names));
  std::vector<double> hard_radii(radii.size(), NAN);
  if (message.has_hard_radii()) {
    RO_ASSIGN_OR_RETURN(hard_radii, ByTypes("hard_radii", message.hard_radii(),
                                            types, interaction.type_names));
  }
  for (size_t i = 0; i < radii.size(); ++i) {
    const double hard = std::isnan(hard_radii[i]) ? 0 : hard_radii[i];
    const bool has_soft_range = !std::isnan(gammas[i]) && radii[i] > 0;
    if (has_soft_range && hard > radii[i]) {
      return Invalid("hard_radii",
                     "`hard_radii` must be at most `radii`, but for types ",
                     i / types, " and ", i % types, " it is ", hard,
                     " against ", radii[i]);
    }
    if (has_soft_range && gammas[i] > 1)
      interaction.attractions.push_back({static_cast<uint32_t>(i / types),
                                         static_cast<uint32_t>(i % types),
                                         gammas[i], radii[i]});
    interaction.pairs.push_back(
        has_soft_range && gammas[i] <= 1
            ? models::StraussHard(gammas[i], radii[i], hard)
            : models::Hardcore(hard));
  }
  const auto name_of = [&](uint32_t type) {
    return interaction.type_names.empty() ? absl::StrCat(type)
                                          : interaction.type_names[type];
  };
  for (uint32_t b = 0; b < types; ++b) {
    for (uint32_t a = 0; a <= b; ++a) {
      if (const uint32_t i = a * types + b;
          !std::isnan(gammas[i]) && !std::isnan(radii[i]))
        interaction.statistics.push_back(models::PairsBetween(
            absl::StrCat("pairs.", name_of(a), ".", name_of(b)), 0, radii[i],
            std::pair(a, b)));
    }
  }
  return interaction;
}

}  // namespace readonce::catalog

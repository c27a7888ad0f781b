#include "daemon/catalog/points/strata_input.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "daemon/catalog/input_rules/columns.h"
#include "daemon/catalog/input_rules/matrix_view.h"
#include "daemon/catalog/input_rules/names.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// All the strata together have the same limit as `points` has in one window.
constexpr double kMostPointsInAll = 1e7;

// Strata come in the order in which their names first do.
absl::Status GroupByAttribute(const v1::Hardcore& message, Strata& strata) {
  const Columns& attributes = message.polygon().attributes();
  RO_ASSIGN_OR_RETURN(const int features, CountRows("polygon", attributes));
  auto column =
      std::ranges::find(attributes, message.strata(), &v1::Column::name);
  // Try again without case, since a Shapefile's attribute names are mostly in
  // capitals.
  if (column == attributes.end())
    column = std::ranges::find(
        attributes, FoldedName(message.strata()),
        [](const v1::Column& one) { return FoldedName(one.name()); });
  std::vector<std::string> names = HeaderOf(attributes);
  std::erase(names, "");
  if (column == attributes.end())
    return Invalid(
        "strata", "`strata`: the features have no attribute ", message.strata(),
        names.empty() ? "; to take each by itself, give `per_feature`"
                      : "; they have " + SomeOf(names));
  std::map<std::string, uint32_t> by_name;
  for (uint32_t& stratum : strata.of_part) {
    const std::string name =
        std::cmp_less(stratum, features)
            ? NormalName(TextAt(*column, static_cast<int>(stratum)))
            : "";
    if (name.empty())
      return Invalid("strata", "`strata`: feature ", stratum,
                     " (counting from 0) has no ", message.strata(),
                     "; give it one, or leave it out");
    stratum = by_name.emplace(name, by_name.size()).first->second;
    if (stratum == strata.names.size()) strata.names.push_back(name);
  }
  return absl::OkStatus();
}

// Names the features after a data frame's index, which comes as an attribute
// with no name.
void NameFeatures(const v1::Polygon& polygon, Strata& strata) {
  for (const v1::Column& column : polygon.attributes()) {
    if (column.name().empty() &&
        std::cmp_greater(column.texts_size(),
                         *std::ranges::max_element(strata.of_part)))
      strata.names = ListOf(column.texts());
  }
}

absl::Status CheckCounts(const v1::Hardcore& message, uint32_t size,
                         Strata& strata) {
  if (message.has_points() == message.has_counts())
    return Invalid(
        "points", "give either `points`, for every stratum alike, or `counts`");
  if (message.has_points()) {
    strata.counts.assign(size, 0);
    for (const uint32_t stratum : strata.of_part)
      strata.counts[stratum] = message.points();
    return absl::OkStatus();
  }
  const v1::Matrix& table = message.counts();
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check("counts", table));
  const std::vector<std::string> labels =
      table.columns() == 1 ? ListOf(table.names()) : std::vector<std::string>();
  // Labels such as 1, 2, ... are usually just row numbers. But strata are often
  // called that, and then the labels are their names.
  const bool are_names =
      !ArePlaceholders(labels) ||
      (!message.per_feature() &&
       std::ranges::find_first_of(labels, strata.names) != labels.end());
  if (are_names && !strata.names.empty() && !MatchNames(strata.names, labels))
    return Invalid("counts", "`counts` ", Mismatch(strata.names, labels),
                   "; name each stratum once");
  if (!view.dense() || std::cmp_not_equal(view.size(), size) ||
      std::min(table.rows(), table.columns()) > 1)
    return Invalid(
        "counts", "`counts` must have one number for each of the ", size,
        strata.names.empty() ? " features"
                             : " strata (" + SomeOf(strata.names) + ")",
        "; got the shape ", ShapeText(ShapeOf(table)));
  RO_ASSIGN_OR_RETURN(const std::vector<uint32_t> places,
                      PlacesByLabel("counts", labels, "strata", size,
                                    strata.names, strata.warnings));
  for (const uint32_t place : places) {
    const double count = table.values(static_cast<int>(place));
    if (count < 0 || count > kMostPointsInAll || count != std::floor(count))
      return view.InvalidEntry(
          static_cast<int>(place), "a count must be a whole number from 0 to ",
          InFull(kMostPointsInAll), "; got ", InFull(count));
    strata.counts.push_back(static_cast<uint32_t>(count));
  }
  return absl::OkStatus();
}

}  // namespace

std::string Strata::Title(size_t stratum) const {
  return names.empty() ? absl::StrCat("feature ", stratum, " (counting from 0)")
                       : "stratum " + names[stratum];
}

absl::StatusOr<Strata> CheckStrata(const v1::Hardcore& message) {
  if (message.per_feature() == !message.strata().empty())
    return Invalid(
        "strata",
        "give either `strata`, which names an attribute, or `per_feature`");
  const char* const field = message.per_feature() ? "per_feature" : "strata";
  if (message.periodic() || message.expand() > 0)
    return Invalid(field, "`", field,
                   "` goes with neither `periodic` nor `expand`");
  Strata strata;
  const auto& parts = message.polygon().parts();
  for (const v1::Polygon::Part& part : parts) {
    if (part.has_feature() &&
        part.feature() < parts.size() + kMostIsolatedVertices)
      strata.of_part.push_back(part.feature());
  }
  if (parts.empty() || std::ssize(strata.of_part) != parts.size())
    return Invalid(field, "`", field,
                   "` needs a `polygon` that has features, such as a map or a "
                   "list of geometries");
  if (message.per_feature()) {
    NameFeatures(message.polygon(), strata);
  } else {
    RO_RETURN_IF_ERROR(GroupByAttribute(message, strata));
  }
  const auto size = std::max<uint32_t>(
      *std::ranges::max_element(strata.of_part) + 1, strata.names.size());
  RO_RETURN_IF_ERROR(CheckCounts(message, size, strata));
  if (const double total =
          std::accumulate(strata.counts.begin(), strata.counts.end(), 0.0);
      total > kMostPointsInAll)
    return Invalid("points", "the strata may have ", InFull(kMostPointsInAll),
                   " points in all; got ", InFull(total));
  return strata;
}

}  // namespace readonce::catalog

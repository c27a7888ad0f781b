#include "daemon/catalog/input_rules/matrix_view.h"

#include <cmath>
#include <numeric>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "daemon/catalog/input_rules/names.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {

std::vector<uint32_t> ShapeOf(const v1::Matrix& matrix) {
  if (matrix.shape().empty()) return {matrix.rows(), matrix.columns()};
  return {matrix.shape().begin(), matrix.shape().end()};
}

std::string ShapeText(const std::vector<uint32_t>& shape) {
  return absl::StrCat("(", absl::StrJoin(shape, ", "), ")");
}

absl::StatusOr<std::vector<uint32_t>> PlacesByLabel(
    const std::string& field, const std::vector<std::string>& labels,
    const std::string& things, uint32_t count,
    const std::vector<std::string>& names, std::vector<std::string>& warnings) {
  std::vector<uint32_t> in_order(count);
  std::iota(in_order.begin(), in_order.end(), 0);
  if (labels.empty()) return in_order;
  std::optional<NameMatch> match = MatchNames(names, labels);
  for (uint32_t first = 0; first < 2 && !match; ++first) {
    // Next try the labels as positions that count from `first`. If the names
    // are numbers too, labels out of order could mean either, so do not guess.
    if (!names.empty() && !CountFrom(first, labels) &&
        absl::ascii_isdigit(names[0][0]))
      continue;
    std::vector<std::string> places(count);
    for (uint32_t place = 0; place < count; ++place)
      places[place] = absl::StrCat(first + place);
    match = MatchNames(places, labels);
  }
  if (!match && ArePlaceholders(labels)) return in_order;
  if (!match && !ArePlaceholders(names))
    return Invalid(field, "`", field, "` ", Mismatch(names, labels),
                   "; name its entries as the ", things, " are, or not at all");
  if (!match) {
    warnings.push_back(absl::StrCat(
        "the ", things, " have no names, so those in `", field, "`, such as ",
        labels[0], ", are not used: its rows are taken in their order"));
    return in_order;
  }
  if (!match->loosely.empty())
    warnings.push_back(absl::StrCat("`", field, "`: ", match->loosely));
  return match->places;
}

absl::StatusOr<MatrixView> MatrixView::Check(const std::string& field,
                                             const v1::Matrix& matrix,
                                             bool gaps, bool forbids) {
  const MatrixView view(field, matrix);
  const bool fits = view.dense() ? uint64_t{matrix.rows()} * matrix.columns() ==
                                       static_cast<uint64_t>(view.size())
                                 : matrix.row_size() == view.size();
  if (matrix.rows() == 0 || matrix.columns() == 0 || !fits ||
      matrix.row_size() != matrix.column_size() ||
      std::max(matrix.rows(), matrix.columns()) >
          view.size() + kMostIsolatedVertices) {
    return Invalid(field, "`", field, "`: ", view.size(),
                   " values do not make a matrix of ", matrix.rows(), " by ",
                   matrix.columns());
  }
  if (const std::vector<uint32_t> shape = ShapeOf(matrix);
      shape.back() != matrix.columns() ||
      std::accumulate(shape.begin(), shape.end() - 1, 1.0, std::multiplies()) !=
          matrix.rows())
    return Invalid(field, "`", field,
                   "`: its shape is not that of its rows and columns");
  if (!matrix.names().empty() &&
      static_cast<uint32_t>(matrix.names_size()) != matrix.rows()) {
    return Invalid(field, "`", field, "`: there must be one name for each row");
  }
  if (!matrix.column_names().empty() &&
      static_cast<uint32_t>(matrix.column_names_size()) != matrix.columns())
    return Invalid(field, "`", field,
                   "`: there must be one name for each column");
  for (int i = 0; i < view.size(); ++i) {
    const auto [row, column, value] = view[i];
    if (row >= matrix.rows() || column >= matrix.columns()) {
      return view.InvalidEntry(i, "the entry lies outside the matrix");
    }
    if (forbids && value == -HUGE_VAL) continue;
    if (std::isnan(value) ? !gaps : std::abs(value) > kLargestNumber) {
      return view.InvalidEntry(i, "entry (", row, ", ", column,
                               ") must be a number up to 1e100; got ", value);
    }
  }
  return view;
}

Edge MatrixView::operator[](int entry) const {
  if (!dense())
    return {matrix_->row(entry), matrix_->column(entry),
            matrix_->values(entry)};
  return {entry / matrix_->columns(), entry % matrix_->columns(),
          matrix_->values(entry)};
}

absl::Status MatrixView::CheckSquare() const {
  if (matrix_->rows() != matrix_->columns()) {
    return Invalid(field_, "`", field_, "` must be square; got ",
                   matrix_->rows(), " rows and ", matrix_->columns(),
                   " columns");
  }
  return absl::OkStatus();
}

absl::StatusOr<Graph> MatrixView::ToGraph() const {
  RO_RETURN_IF_ERROR(CheckSquare());
  Graph graph{matrix_->rows(), {}};
  for (int i = 0; i < size(); ++i) {
    if (matrix_->values(i) != 0) graph.edges.push_back((*this)[i]);
  }
  return graph;
}

}  // namespace readonce::catalog

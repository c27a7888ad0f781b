// Safe access to a request's matrices, and the limits and errors that all
// tables and graphs share. An error gives the line if the client sent it.
#ifndef READONCE_DAEMON_CATALOG_INPUT_RULES_MATRIX_VIEW_H_
#define READONCE_DAEMON_CATALOG_INPUT_RULES_MATRIX_VIEW_H_

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "daemon/catalog/failure.h"
#include "daemon/shapes/graph.h"
#include "readonce/v1/inputs.pb.h"

namespace readonce::catalog {

// Input numbers may be no larger than this, so that sums and products of
// weights stay finite.
inline constexpr double kLargestNumber = 1e100;

inline constexpr uint64_t kMaxVertices = uint64_t{1} << 26;

// A graph may have this many vertices more than its edges could touch. Without
// a cap, one stray large number in an edge list would allocate gigabytes before
// any limit was checked.
inline constexpr uint64_t kMostIsolatedVertices = 1 << 20;

inline uint64_t MostVerticesFor(uint64_t edges) {
  return std::min(kMaxVertices, kMostIsolatedVertices + 2 * edges);
}

inline std::vector<std::string> ListOf(
    const google::protobuf::RepeatedPtrField<std::string>& names) {
  return {names.begin(), names.end()};
}

// Returns an error about item `index` of an input. Its message begins like
// "`weights`, line 7: ".
template <typename... Parts>
absl::Status InvalidAt(const std::string& field,
                       const google::protobuf::RepeatedField<uint32_t>& lines,
                       int index, const Parts&... problem) {
  const bool has_line = index >= 0 && index < lines.size();
  return Invalid(field, "`", field, "`",
                 has_line ? absl::StrCat(", line ", lines[index]) : "", ": ",
                 problem...);
}

// Returns the matrix's `shape` if it has one, and else its rows and columns.
std::vector<uint32_t> ShapeOf(const v1::Matrix& matrix);
// Formats a shape as in "(2, 3)".
std::string ShapeText(const std::vector<uint32_t>& shape);

// Matches the `labels` of the entries in `field` to `count` things, which may
// have `names`, and returns the index of each thing's entry. With no labels the
// entries are taken in order. `things` is a plural for messages, such as
// "vertices".
absl::StatusOr<std::vector<uint32_t>> PlacesByLabel(
    const std::string& field, const std::vector<std::string>& labels,
    const std::string& things, uint32_t count,
    const std::vector<std::string>& names, std::vector<std::string>& warnings);

// A matrix whose entries are known to lie within it.
class MatrixView {
 public:
  // With `gaps`, entries may be NaN, and with `forbids` minus infinity.
  // `matrix` must outlive the view.
  static absl::StatusOr<MatrixView> Check(const std::string& field,
                                          const v1::Matrix& matrix,
                                          bool gaps = false,
                                          bool forbids = false);

  int size() const { return matrix_->values_size(); }
  // Returns an entry as an edge from its row to its column.
  Edge operator[](int entry) const;
  template <typename... Parts>
  absl::Status InvalidEntry(int entry, const Parts&... problem) const {
    const bool by_row = dense() && entry >= 0;
    return InvalidAt(field_, matrix_->line(),
                     by_row ? static_cast<int>((*this)[entry].from) : entry,
                     problem...);
  }
  bool dense() const { return matrix_->row().empty() && size() > 0; }

  absl::Status CheckSquare() const;
  // Returns the graph whose edges are the nonzero entries, or an error if the
  // matrix is not square.
  absl::StatusOr<Graph> ToGraph() const;

 private:
  MatrixView(std::string field, const v1::Matrix& matrix)
      : field_(std::move(field)), matrix_(&matrix) {}

  std::string field_;
  const v1::Matrix* matrix_;
};

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_MATRIX_VIEW_H_

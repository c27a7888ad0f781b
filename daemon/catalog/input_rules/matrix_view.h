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

// Keeps every sum and product of weights finite.
inline constexpr double kLargestNumber = 1e100;

inline constexpr uint64_t kMaxVertices = uint64_t{1} << 26;

// One stray number in an edge list must not cost gigabytes before any limit is
// met.
inline constexpr uint64_t kMostIsolatedVertices = 1 << 20;

inline uint64_t MostVerticesFor(uint64_t edges) {
  return std::min(kMaxVertices, kMostIsolatedVertices + 2 * edges);
}

inline std::vector<std::string> ListOf(
    const google::protobuf::RepeatedPtrField<std::string>& names) {
  return {names.begin(), names.end()};
}

// An error in item `index` of an input, which begins "`weights`, line 7: ".
template <typename... Parts>
absl::Status InvalidAt(const std::string& field,
                       const google::protobuf::RepeatedField<uint32_t>& lines,
                       int index, const Parts&... problem) {
  const bool has_line = index >= 0 && index < lines.size();
  return Invalid(field, "`", field, "`",
                 has_line ? absl::StrCat(", line ", lines[index]) : "", ": ",
                 problem...);
}

// Its `shape`, or else its rows and columns.
std::vector<uint32_t> ShapeOf(const v1::Matrix& matrix);
// Such as "(2, 3)".
std::string ShapeText(const std::vector<uint32_t>& shape);

// For each of `count` things, such as "vertices", the place of its entry among
// those that `field` calls `labels`. The things may have `names`. With no
// labels the entries are in order.
absl::StatusOr<std::vector<uint32_t>> PlacesByLabel(
    const std::string& field, const std::vector<std::string>& labels,
    const std::string& things, uint32_t count,
    const std::vector<std::string>& names, std::vector<std::string>& warnings);

// A matrix whose entries are known to lie within it.
class MatrixView {
 public:
  // With `gaps`, entries may be NaN. `matrix` must outlive the view.
  static absl::StatusOr<MatrixView> Check(const std::string& field,
                                          const v1::Matrix& matrix,
                                          bool gaps = false);

  int size() const { return matrix_->values_size(); }
  // From its row to its column.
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
  // The entries that are not 0. An error unless the matrix is square.
  absl::StatusOr<Graph> ToGraph() const;

 private:
  MatrixView(std::string field, const v1::Matrix& matrix)
      : field_(std::move(field)), matrix_(&matrix) {}

  std::string field_;
  const v1::Matrix* matrix_;
};

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_INPUT_RULES_MATRIX_VIEW_H_

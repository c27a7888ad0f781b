#include "daemon/catalog/input_rules/edge_columns.h"

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "daemon/catalog/failure.h"

namespace readonce::catalog {
namespace {

std::optional<size_t> ColumnCalled(Names header, absl::string_view name) {
  const std::string bare = BareName(name);
  for (size_t i = 0; i < header.size(); ++i) {
    if (BareName(header[i]) == bare) return i;
  }
  return std::nullopt;
}

std::optional<EdgeColumns> UsualEnds(Names header) {
  constexpr auto kUsual =
      std::to_array<std::array<const char*, 2>>({{"source", "target"},
                                                 {"from", "to"},
                                                 {"src", "dst"},
                                                 {"src", "dest"},
                                                 {"source", "destination"},
                                                 {"origin", "destination"},
                                                 {"node1", "node2"},
                                                 {"nodea", "nodeb"},
                                                 {"vertex1", "vertex2"},
                                                 {"id1", "id2"},
                                                 {"focal", "neighbor"},
                                                 {"focal", "neighbour"},
                                                 {"sender", "receiver"},
                                                 {"before", "after"},
                                                 {"earlier", "later"},
                                                 {"predecessor", "successor"},
                                                 {"dependson", "task"},
                                                 {"u", "v"},
                                                 {"i", "j"},
                                                 {"v1", "v2"}});
  for (const auto& [from_name, to_name] : kUsual) {
    const auto from = ColumnCalled(header, from_name);
    const auto to = ColumnCalled(header, to_name);
    if (from && to) return EdgeColumns{*from, *to};
  }
  return std::nullopt;
}

// Finds two columns whose names differ only by the two words of one of `pairs`,
// such as from_bus and to_bus.
std::optional<EdgeColumns> MatchingEnds(
    Names header, std::initializer_list<std::array<const char*, 2>> pairs) {
  for (const auto& [one, other] : pairs) {
    for (size_t from = 0; from < header.size(); ++from) {
      const std::string bare = BareName(header[from]);
      std::optional<size_t> to;
      if (absl::string_view rest = bare; absl::ConsumePrefix(&rest, one))
        to = ColumnCalled(header, absl::StrCat(other, rest));
      if (absl::string_view rest = bare; !to && absl::ConsumeSuffix(&rest, one))
        to = ColumnCalled(header, absl::StrCat(rest, other));
      // Bare numbers are what pandas calls columns that have no names.
      if (to && to != from && !absl::ascii_isdigit(header[from][0]))
        return EdgeColumns{from, *to};
    }
  }
  return std::nullopt;
}

std::optional<EdgeColumns> SureEnds(Names header) {
  const std::optional<EdgeColumns> usual = UsualEnds(header);
  return usual ? usual
               : MatchingEnds(
                     header,
                     {{"from", "to"}, {"source", "target"}, {"src", "dst"}});
}

// Whether this is the name of the column of row numbers that R and pandas write
// first.
bool NumbersRows(const std::string& name) {
  return IsOneOf(name, {"", "index", "row", "unnamed0"});
}

bool IsWeight(const std::string& name) {
  return IsOneOf(name, {"weight", "weights"});
}

absl::StatusOr<EdgeColumns> ChosenColumns(Names header,
                                          const std::string& chosen) {
  std::vector<size_t> columns;
  for (const absl::string_view name : absl::StrSplit(chosen, ',')) {
    const std::optional<size_t> column = ColumnCalled(header, name);
    if (!column)
      return Invalid("edge_columns", "`edge_columns`: no column is named ",
                     name, "; there are ", SomeOf(header));
    columns.push_back(*column);
  }
  if (columns.size() == 2) return EdgeColumns{columns[0], columns[1]};
  if (columns.size() == 3)
    return EdgeColumns{columns[0], columns[1], columns[2]};
  return Invalid(
      "edge_columns",
      "`edge_columns` must name two columns or three: FROM,TO[,WEIGHT]");
}

}  // namespace

bool IsNoWeight(const std::string& name) {
  return NumbersRows(name) || absl::EndsWithIgnoreCase(name, "_id") ||
         IsOneOf(name,
                 {"id", "edgeid", "eid", "fid", "objectid", "key", "label",
                  "name", "type", "timestamp", "date", "directed"});
}

bool NamesEdgeEnds(Names header) { return SureEnds(header).has_value(); }

bool IsAdjacencyMatrix(size_t size, const std::function<double(int, int)>& at,
                       Remarks& remarks) {
  if (size != 3) return size > 3;
  if (at(0, 0) != 0 || at(1, 1) != 0 || at(2, 2) != 0) return false;
  // Read as a list of edges, a symmetric table with a zero diagonal would give
  // one pair twice and another a weight of 0, which is unlikely to be meant.
  // One of zeros and ones would have two vertices, and an edge of weight 0.
  bool is_matrix = true;
  for (int i = 0; i < 9; ++i)
    is_matrix &= at(i / 3, i % 3) == 0 || at(i / 3, i % 3) == 1;
  is_matrix |=
      at(0, 1) == at(1, 0) && at(0, 2) == at(2, 0) && at(1, 2) == at(2, 1);
  remarks.Warn(
      "`graph` has three rows of three numbers, which are taken as ",
      is_matrix
          ? "an adjacency matrix; for edges, name the columns source, target "
            "and weight"
          : "edges; for an adjacency matrix, name its rows and columns");
  return is_matrix;
}

absl::StatusOr<EdgeColumns> FindEdgeColumns(Names header,
                                            const std::vector<bool>& numeric,
                                            const std::string& chosen,
                                            bool directed, Remarks& remarks) {
  if (!chosen.empty()) return ChosenColumns(header, chosen);
  std::optional<EdgeColumns> columns = SureEnds(header);
  if (ArePlaceholders(header) && header.size() > 1) columns = {0, 1};
  // NamesEdgeEnds() does not accept these pairs, since they could be the names
  // of two vertices. Here the row is known to be a header.
  if (!columns)
    columns = MatchingEnds(header, {{"1", "2"}, {"a", "b"}, {"start", "end"}});
  if (!columns) {
    const size_t first = (header.size() == 3 && NumbersRows(header[0])) ||
                                 (header.size() == 4 && IsNoWeight(header[0]))
                             ? 1
                             : 0;
    if (header.size() < first + 2 || header.size() > first + 3 ||
        IsWeight(header[first]) || IsWeight(header[first + 1]) ||
        IsOneOf(header[first], {"to", "target"}) ||
        IsOneOf(header[first + 1], {"from", "source"}))
      return Invalid("graph", "`graph` has the columns ", SomeOf(header),
                     "; name an edge's ends source and target, or pick them "
                     "with `edge_columns`");
    columns = {first, first + 1};
    if (directed)
      remarks.Warn("`graph`: each edge is taken to lead from ", header[first],
                   " to ", header[first + 1],
                   "; say which way with `edge_columns` FROM,TO[,WEIGHT]");
  }
  std::vector<std::string> others;
  std::vector<std::string> unused;
  for (size_t i = 0; i < header.size(); ++i) {
    if (i == columns->from || i == columns->to) continue;
    if (IsWeight(header[i]) || BareName(header[i]) == "w") {
      columns->weight = i;
      return *columns;
    }
    if (!numeric[i] || IsNoWeight(header[i])) {
      if (!NumbersRows(header[i])) unused.push_back(header[i]);
      continue;
    }
    others.push_back(header[i]);
    columns->weight = i;
  }
  if (others.empty() && !unused.empty())
    remarks.Note("`graph`: every weight is 1; these columns are not used: " +
                 SomeOf(unused));
  if (others.size() > 1)
    return Invalid("graph", "`graph`: any of the columns ", SomeOf(others),
                   " could be the weights; name one weight, or give "
                   "`edge_columns` ",
                   header[columns->from], ",", header[columns->to],
                   "[,WEIGHT]");
  if (!others.empty() && !ArePlaceholders(header))
    remarks.Warn("`graph`: the column ", others[0],
                 " is taken as the weights; for none, give `edge_columns` ",
                 header[columns->from], ",", header[columns->to]);
  return *columns;
}

}  // namespace readonce::catalog

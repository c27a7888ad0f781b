#include "daemon/catalog/forms/edge_columns.h"

#include <algorithm>
#include <array>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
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
                                                 {"fromid", "toid"},
                                                 {"sourceid", "targetid"},
                                                 {"fromnode", "tonode"},
                                                 {"fromnodeid", "tonodeid"},
                                                 {"focal", "neighbor"},
                                                 {"focal", "neighbour"},
                                                 {"sender", "receiver"},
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

// Numbers that say which edge it is, or when, rather than how strong.
bool IsNoWeight(const std::string& name) {
  const std::set<std::string> usual = {
      "",     "id",        "edgeid", "eid",   "fid",     "objectid",
      "key",  "index",     "row",    "label", "name",    "type",
      "time", "timestamp", "date",   "year",  "unnamed0"};
  return usual.contains(BareName(name)) ||
         absl::EndsWithIgnoreCase(name, "_id");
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

bool NamesEdgeEnds(Names header) { return UsualEnds(header).has_value(); }

bool IsAdjacencyMatrix(size_t size, const std::function<double(int, int)>& at,
                       Remarks& remarks) {
  if (size != 3) return size > 3;
  if (at(0, 0) != 0 || at(1, 1) != 0 || at(2, 2) != 0) return false;
  // As edges, those would give one pair twice and another a weight of 0.
  const bool is_symmetric =
      at(0, 1) == at(1, 0) && at(0, 2) == at(2, 0) && at(1, 2) == at(2, 1);
  remarks.warnings.push_back(absl::StrCat(
      "`graph` has three rows of three numbers, which are taken as ",
      is_symmetric
          ? "an adjacency matrix; for edges, name the columns source, target "
            "and weight"
          : "edges; for an adjacency matrix, name its rows and columns"));
  return is_symmetric;
}

absl::StatusOr<EdgeColumns> FindEdgeColumns(Names header,
                                            const std::vector<bool>& numeric,
                                            const std::string& chosen,
                                            Remarks& remarks) {
  if (!chosen.empty()) return ChosenColumns(header, chosen);
  std::optional<EdgeColumns> columns = UsualEnds(header);
  if (!columns) {
    // R and pandas put the rows' numbers first.
    const size_t first = header.size() > 2 && IsNoWeight(header[0]) ? 1 : 0;
    if (header.size() < 2 || header.size() > first + 3)
      return Invalid("graph", "`graph` has the columns ", SomeOf(header),
                     "; name an edge's ends source and target, or pick them "
                     "with `edge_columns`");
    columns = {first, first + 1};
  }
  std::vector<std::string> others;
  for (size_t i = 0; i < header.size(); ++i) {
    if (i == columns->from || i == columns->to) continue;
    if (const std::string name = BareName(header[i]);
        name == "weight" || name == "weights" || name == "w") {
      columns->weight = i;
      return *columns;
    }
    if (!numeric[i] || IsNoWeight(header[i])) continue;
    others.push_back(header[i]);
    columns->weight = i;
  }
  if (others.size() > 1)
    return Invalid("graph", "`graph`: any of the columns ", SomeOf(others),
                   " could be the weights; name one weight, or give "
                   "`edge_columns` ",
                   header[columns->from], ",", header[columns->to],
                   "[,WEIGHT]");
  if (!others.empty() && !ArePlaceholders(header))
    remarks.warnings.push_back(
        absl::StrCat("`graph`: the column ", others[0],
                     " is taken as the weights; for none, give `edge_columns` ",
                     header[columns->from], ",", header[columns->to]));
  return *columns;
}

}  // namespace readonce::catalog

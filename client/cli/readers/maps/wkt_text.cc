// Finds the WKT (well-known text) geometries in a text or a table, and has GDAL
// parse them. area_reader.h declares ReadWkt().
#include <algorithm>
#include <array>
#include <cstring>
#include <numeric>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "client/cli/readers/maps/area_builder.h"
#include "client/cli/readers/maps/area_reader.h"
#include "client/cli/readers/maps/features.h"
#include "client/cli/readers/tables/cells.h"
#include "client/cli/readers/tables/table.h"
#include "daemon/catalog/input_rules/names.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

constexpr size_t kNoGeometry = absl::string_view::npos;
// Each line that is tried as the header costs a reading of the table.
constexpr size_t kMostHeadersTried = 10;

// Consumes the name of a kind of geometry, and any Z or M after it. Returns
// false if there is no such name.
bool ConsumeKind(absl::string_view& text) {
  constexpr std::array kKinds = {"polygon",
                                 "multipolygon",
                                 "multisurface",
                                 "curvepolygon",
                                 "geometrycollection",
                                 "point",
                                 "multipoint",
                                 "linestring",
                                 "multilinestring",
                                 "circularstring",
                                 "compoundcurve",
                                 "multicurve",
                                 "triangle",
                                 "tin",
                                 "polyhedralsurface"};
  const auto* const kind = std::ranges::find_if(kKinds, [&](const char* name) {
    return absl::StartsWithIgnoreCase(text, name);
  });
  if (kind == kKinds.end()) return false;
  text.remove_prefix(std::min(
      text.find_first_not_of(" \t\nzZmM", strlen(*kind)), text.size()));
  return true;
}

// Whether coordinates begin the text, and one of `ends` follows them.
bool BeginsVertex(absl::string_view text, absl::string_view ends) {
  const size_t end =
      text.substr(0, 200).find_first_not_of("0123456789.+-eE \t\n");
  return end != kNoGeometry && absl::StrContains(ends, text[end]) &&
         absl::StrContains(text.substr(0, end), ' ');
}

// Consumes an opening bracket, and the blanks after it.
bool ConsumeBracket(absl::string_view& text) {
  if (!absl::ConsumePrefix(&text, "(")) return false;
  text = absl::StripLeadingAsciiWhitespace(text);
  return true;
}

// Coordinates or a further bracket must follow, since "Polygon (north)" is only
// a name.
bool BeginsGeometry(absl::string_view text) {
  const bool is_point = absl::StartsWithIgnoreCase(text, "point");
  if (!ConsumeKind(text) || !ConsumeBracket(text)) return false;
  return absl::StartsWith(text, "(") || ConsumeKind(text) ||
         BeginsVertex(text, is_point ? ",)" : ",");
}

// Returns the first offset, outside comment lines, for which `is_wanted` is
// true.
size_t FindPlace(absl::string_view text, const auto& is_wanted) {
  for (size_t at = 0; at < text.size(); ++at) {
    const bool begins_line = at == 0 || text[at - 1] == '\n';
    if (begins_line && text[at] == '#') {
      at = std::min(text.find('\n', at), text.size());
    } else if (is_wanted(at)) {
      return at;
    }
  }
  return kNoGeometry;
}

size_t NextGeometry(absl::string_view text) {
  return FindPlace(text, [&](size_t at) {
    return absl::ascii_isalpha(text[at]) &&
           (at == 0 || !absl::ascii_isalpha(text[at - 1])) &&
           BeginsGeometry(text.substr(at));
  });
}

// Text outside the geometries is passed over, unless it is what is left of one.
absl::Status CheckNoRingIn(absl::string_view text, size_t line) {
  const size_t ring = FindPlace(text, [&](size_t at) {
    absl::string_view rest = text.substr(at);
    if (!ConsumeBracket(rest)) return false;
    return ConsumeBracket(rest) && BeginsVertex(rest, ",");
  });
  if (ring == kNoGeometry) return absl::OkStatus();
  return BadLine(line + LineAt(text, ring) - 1,
                 "no known kind of geometry comes before these coordinates; "
                 "is POLYGON misspelt?");
}

// Returns the length of the geometry that begins the text. GDAL would read 1x
// as 1, and cannot say where it fails, so the numbers are checked here.
absl::StatusOr<size_t> LengthOfGeometry(absl::string_view text, size_t line) {
  int depth = 0;
  for (size_t at = 0; at < text.size();) {
    const size_t end =
        std::min(text.find_first_of("(), \t\n", at), text.size());
    absl::string_view word = text.substr(at, end - at);
    if (word.empty()) {
      depth += text[at] == '(' ? 1 : 0;
      if (text[at++] == ')' && --depth == 0) return at;
      continue;
    }
    if (!PlainNumberIn(word) && !absl::EqualsIgnoreCase(word, "empty") &&
        !absl::EqualsIgnoreCase(word, "nan") &&
        word.find_first_not_of("zZmM") != kNoGeometry && !ConsumeKind(word))
      return BadLine(line + LineAt(text, at) - 1, NotANumber(word));
    at = end;
  }
  return BadLine(line,
                 "a bracket is never closed; was the geometry cut short, "
                 "as a spreadsheet cuts a long cell?");
}

// Adds each geometry in a text that begins in that line.
absl::Status AddGeometries(absl::string_view text, size_t line,
                           AreaBuilder& builder) {
  for (size_t at = 0; (at = NextGeometry(text)) != kNoGeometry;) {
    RO_RETURN_IF_ERROR(CheckNoRingIn(text.substr(0, at), line));
    line += LineAt(text, at) - 1;
    text.remove_prefix(at);
    RO_ASSIGN_OR_RETURN(const size_t length, LengthOfGeometry(text, line));
    std::string wkt =
        absl::StrReplaceAll(text.substr(0, length), {{"\n", " "}, {"+", ""}});
    char* start = wkt.data();
    OGRGeometryH geometry = nullptr;
    RO_GDAL(OGR_G_CreateFromWkt)(&start, nullptr, &geometry);
    const GdalHandle owner(geometry, RO_GDAL(OGR_G_DestroyGeometry));
    if (!owner)
      return BadLine(
          line,
          "GDAL cannot read this geometry; each vertex needs x and y, "
          "and each ring brackets of its own");
    builder.Add(geometry);
    line += LineAt(text, length) - 1;
    text.remove_prefix(length);
    // Catch a bracket too many, as when one closes a polygon before its hole.
    const absl::string_view after = absl::StripLeadingAsciiWhitespace(text);
    if (absl::StartsWith(after, ")") ||
        (absl::StartsWith(after, ",") &&
         absl::StartsWith(absl::StripLeadingAsciiWhitespace(after.substr(1)),
                          "(")))
      return BadLine(line, "the brackets of this geometry do not match");
  }
  return CheckNoRingIn(text, line);
}

bool IsNameOfGeometry(absl::string_view cell) {
  return catalog::IsOneOf(cell,
                          {"wkt", "geometry", "geom", "thegeom", "shape"});
}

// Whether a later row names the column better. A spreadsheet pads a title with
// empty cells, so that it is as wide as the header.
bool BeginsWithTitle(const Table& table, size_t column) {
  const absl::string_view top = table[0].CellAt(column);
  for (size_t index = 1; index < table.size(); ++index) {
    const TableRow row = table[index];
    if (column >= row.cells.size()) continue;
    const absl::string_view cell = row.cells[column];
    if (NextGeometry(cell) != kNoGeometry) break;
    if (IsNameOfGeometry(cell) || (top.empty() && IsWord(cell))) return true;
  }
  return false;
}

// Returns the column of geometries, or nothing unless the first row is a header
// and each geometry fills a cell.
absl::StatusOr<std::optional<size_t>> GeometryColumn(const Table& table,
                                                     bool wants_points) {
  std::set<size_t> columns;
  for (size_t index = 0; index < table.size(); ++index) {
    const TableRow row = table[index];
    for (size_t column = 0; column < row.cells.size(); ++column) {
      const absl::string_view cell = row.cells[column];
      if (NextGeometry(cell) == kNoGeometry) continue;
      if (index == 0 || row.cells.size() > table[0].cells.size() ||
          std::ranges::count(cell, '(') != std::ranges::count(cell, ')'))
        return std::nullopt;
      if (wants_points || !absl::StartsWithIgnoreCase(cell, "point"))
        columns.insert(column);
    }
  }
  if (columns.size() < 2)
    return columns.empty() ? std::nullopt : std::optional(*columns.begin());
  std::erase_if(columns, [&](size_t column) {
    return !IsNameOfGeometry(table[0].cells[column]);
  });
  if (columns.size() == 1) return *columns.begin();
  return table[0].Error(
      "several columns hold geometries; name the window's WKT, and no other");
}

// The rows that `where` selects, by GDAL's own reading of their other cells.
absl::StatusOr<std::vector<size_t>> RowsWhere(const Table& table,
                                              size_t geometry,
                                              const std::string& where) {
  InputFile csv{.extension = ".csv", .is_text = true};
  for (size_t index = 0; index < table.size(); ++index) {
    const TableRow row = table[index];
    absl::StrAppend(&csv.contents,
                    index == 0 ? "row_number" : absl::StrCat(index));
    for (size_t column = 0; column < table[0].cells.size(); ++column) {
      if (column != geometry)
        absl::StrAppend(
            &csv.contents, ",\"",
            absl::StrReplaceAll(row.CellAt(column), {{"\"", "\"\""}}), "\"");
    }
    csv.contents += '\n';
  }
  const GdalHandle dataset = OpenDataset(csv, GDAL_OF_VECTOR);
  if (!dataset)
    return BadFile("--where needs a table with more columns than the geometry");
  std::vector<size_t> rows;
  RO_RETURN_IF_ERROR(ForEachFeature(
      RO_GDAL(GDALDatasetGetLayer)(dataset.get(), 0), where,
      [&](OGRFeatureH feature) {
        rows.push_back(RO_GDAL(OGR_F_GetFieldAsInteger64)(feature, 0));
      }));
  return rows;
}

absl::Status AddColumn(const Table& table, size_t column, MapOptions& options,
                       AreaBuilder& builder) {
  std::vector<size_t> rows(table.size() - 1);
  std::iota(rows.begin(), rows.end(), 1);
  if (!options.where.empty()) {
    options.used_where = true;
    RO_ASSIGN_OR_RETURN(rows, RowsWhere(table, column, options.where));
  }
  for (const size_t index : rows) {
    const TableRow row = table[index];
    const absl::string_view cell = row.CellAt(column);
    builder.ForgetAttributes();
    for (size_t i = 0; options.wants_attributes && i < row.cells.size(); ++i) {
      if (i != column && i < table[0].cells.size())
        builder.SetAttribute(std::string(table[0].cells[i]),
                             std::string(row.cells[i]));
    }
    if (IsMissing(cell) || absl::EndsWithIgnoreCase(cell, " empty")) {
      builder.Add(nullptr);
      continue;
    }
    if (NextGeometry(cell) == kNoGeometry) {
      return row.Error("the column ", table[0].cells[column],
                       " holds no WKT here; mend or delete the row");
    }
    RO_RETURN_IF_ERROR(AddGeometries(cell, row.line, builder));
  }
  return absl::OkStatus();
}

// Adds the geometries of a table that has a column of them, and returns false
// if the text is no such table. The first geometry begins at offset `first`.
absl::StatusOr<bool> AddTable(const std::string& text, size_t first,
                              MapOptions& options, AreaBuilder& builder,
                              Remarks& remarks) {
  const size_t above = text.rfind('\n', first);
  if (above == std::string::npos || above == 0) return false;
  // The header may come below titles. The highest line that will do is taken,
  // so that a damaged row is not mistaken for it.
  std::set<size_t> headers = {text.rfind('\n', above - 1) + 1};
  for (size_t at = 0; at < above && headers.size() <= kMostHeadersTried;
       at = text.find('\n', at) + 1)
    headers.insert(at);
  for (const size_t header : headers) {
    const std::string rows =
        std::string(LineAt(text, header) - 1, '\n') + text.substr(header);
    // Try each delimiter, since the blanks in a geometry would mislead the
    // guess that Table makes.
    for (const char delimiter : {'\t', ';', '|', ','}) {
      Remarks own;
      const Table table(rows, {delimiter}, own);
      if (table.empty() || (table[0].cells.size() < 2 && delimiter != ','))
        continue;
      RO_ASSIGN_OR_RETURN(const std::optional<size_t> column,
                          GeometryColumn(table, options.wants_points));
      if (!column || BeginsWithTitle(table, *column)) continue;
      remarks.Add(own);
      remarks.Note(options.wants_points ? "the points are" : "the window is",
                   " the column ", table[0].cells[*column]);
      RO_RETURN_IF_ERROR(AddColumn(table, *column, options, builder));
      return true;
    }
  }
  return false;
}

}  // namespace

bool HoldsWkt(absl::string_view text) {
  return absl::StrContains(text, '(') && NextGeometry(text) != kNoGeometry;
}

absl::StatusOr<Area> ReadWkt(const std::string& text, MapOptions& options,
                             Remarks& remarks) {
  const size_t first = NextGeometry(text);
  // Check what comes before it, or a damaged first row would pass for a table's
  // header.
  RO_RETURN_IF_ERROR(
      CheckNoRingIn(absl::string_view(text).substr(0, first), 1));
  AreaBuilder builder(options.wants_points);
  RO_ASSIGN_OR_RETURN(const bool is_table,
                      AddTable(text, first, options, builder, remarks));
  if (!is_table) RO_RETURN_IF_ERROR(AddGeometries(text, 1, builder));
  ReferenceSystem system;
  // PostGIS puts SRID=4326; in front.
  const size_t srid = text.rfind("SRID=", first);
  if (uint32_t code = 0;
      srid != std::string::npos && first > srid + 5 &&
      absl::SimpleAtoi(text.substr(srid + 5, first - srid - 6), &code))
    system = SystemDefinedBy(absl::StrCat("EPSG:", code));
  for (size_t at = srid; at != std::string::npos;
       at = text.find("SRID=", at + 1)) {
    if (text.compare(at, first - srid, text, srid, first - srid) != 0)
      return BadLine(
          LineAt(text, at),
          "this SRID differs from the first; convert all to one system");
  }
  return builder.Finish(system, remarks);
}

}  // namespace readonce::cli

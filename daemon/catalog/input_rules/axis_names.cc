#include "daemon/catalog/input_rules/axis_names.h"

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"

namespace readonce::catalog {
namespace {

using Spellings = std::set<std::string>;

// Splits a name at punctuation and spaces, and where a capital follows a small
// letter.
std::vector<std::string> WordsOfName(const std::string& name) {
  std::vector<std::string> words(1);
  for (size_t i = 0; i < name.size(); ++i) {
    const bool parts =
        absl::ascii_ispunct(name[i]) || absl::ascii_isspace(name[i]);
    if (parts || (i > 0 && absl::ascii_islower(name[i - 1]) &&
                  absl::ascii_isupper(name[i])))
      words.emplace_back();
    if (!parts) words.back() += name[i];
  }
  return words;
}

// Returns the first column whose whole name is one of `spellings`, or else the
// only column whose name has such a word in it.
std::optional<uint32_t> AxisColumn(Names header, const Spellings& spellings) {
  std::vector<uint32_t> with_word;
  for (uint32_t column = 0; column < header.size(); ++column) {
    if (spellings.contains(BareName(header[column]))) return column;
    if (std::ranges::any_of(WordsOfName(header[column]),
                            [&](const std::string& word) {
                              return spellings.contains(FoldedName(word));
                            }))
      with_word.push_back(column);
  }
  return with_word.size() == 1 ? std::optional(with_word[0]) : std::nullopt;
}

}  // namespace

AxisColumns FindAxes(Names header) {
  // A table this wide is a grid of values, not a list of points.
  constexpr size_t kMostColumns = 500;
  if (header.size() > kMostColumns) return {};
  const AxisColumns plane{
      AxisColumn(header, {"x", "east", "easting", "xcoord", "rechtswert"}),
      AxisColumn(header, {"y", "north", "northing", "ycoord", "hochwert"})};
  const AxisColumns globe{
      AxisColumn(header, {"lon", "lng", "long", "longitude", "longitud",
                          "longitudine", "länge"}),
      AxisColumn(header,
                 {"lat", "latitude", "latitud", "latitudine", "breite"}),
      true};
  const AxisColumns initials{AxisColumn(header, {"e"}),
                             AxisColumn(header, {"n"})};
  for (const AxisColumns& axes :
       {plane, globe, header.size() == 2 ? initials : plane}) {
    if (axes.x && axes.y && axes.x != axes.y) return axes;
  }
  if (plane.x || globe.x) return {plane.x ? plane.x : globe.x, std::nullopt};
  return {std::nullopt, plane.y ? plane.y : globe.y};
}

}  // namespace readonce::catalog

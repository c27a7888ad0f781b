#include "client/cli/pictures/sample_line.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/cli/pictures/lettering.h"
#include "client/cli/pictures/named_inputs.h"
#include "client/cli/pictures/palette.h"

namespace readonce::cli {
namespace {

// A real with four significant digits mostly fits in this many columns, as
// 0.01234 does.
constexpr size_t kColumnsForReal = 7;
// This width, in points, holds about 36 letters.
constexpr double kWidestNameInLine = 24 * kSmallPrint;

size_t CharacterCount(const std::string& text) {
  return std::count_if(text.begin(), text.end(),
                       [](char byte) { return (byte & 0xc0) != 0x80; });
}

std::optional<std::string> NetworkLine(const v1::Layout& layout,
                                       const v1::Sample& sample, int columns) {
  const size_t value_columns =
      layout.real() ? kColumnsForReal
                    : std::max(absl::StrCat(layout.min_value()).size(),
                               absl::StrCat(layout.max_value()).size());
  std::vector<std::string> words;
  size_t needed = 0;
  for (int i = 0; i < ElementCount(sample); ++i) {
    const std::string name =
        i < layout.names_size()
            ? Abridged(layout.names(i), kWidestNameInLine) + "="
            : "";
    needed += (i > 0 ? 1 : 0) + CharacterCount(name) + value_columns;
    if (needed > static_cast<size_t>(columns)) return std::nullopt;
    words.push_back(name + (sample.reals().empty()
                                ? absl::StrCat(sample.values(i))
                                : absl::StrFormat("%.4g", sample.reals(i))));
  }
  return absl::StrJoin(words, " ");
}

}  // namespace

std::optional<std::string> SampleAsLine(const Subject& subject,
                                        const v1::Sample& sample, int columns) {
  const v1::Layout& layout = subject.layout;
  const v1::Drawing::Kind kind = layout.drawing().kind();
  if (layout.dimensions() > 0 || layout.shape_size() > 1) return std::nullopt;
  if (kind == v1::Drawing::KIND_STATE && sample.values_size() == 1) {
    return absl::StrCat(
        Abridged(ValueName(layout), kWidestNameInLine), "=",
        Abridged(NameOrNumber(VertexNames(subject), sample.values(0)),
                 kWidestNameInLine));
  }
  if (kind == v1::Drawing::KIND_ORDER) {
    return absl::StrJoin(
        sample.values(), " < ", [&](std::string* line, int32_t vertex) {
          *line += Abridged(NameOrNumber(layout.value_names(), vertex),
                            kWidestNameInLine);
        });
  }
  // A terminal's picture of a network has no room for names, so a few lines are
  // better.
  constexpr int kMostLinesOfNames = 4;
  if (kind == v1::Drawing::KIND_SITES && layout.names_size() > 0)
    columns *= kMostLinesOfNames;
  if (kind == v1::Drawing::KIND_PERMUTATION ||
      kind == v1::Drawing::KIND_SITES || kind == v1::Drawing::KIND_UNSPECIFIED)
    return NetworkLine(layout, sample, columns);
  return std::nullopt;
}

}  // namespace readonce::cli

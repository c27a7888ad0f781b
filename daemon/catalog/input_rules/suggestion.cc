#include "daemon/catalog/input_rules/suggestion.h"

#include <algorithm>
#include <numeric>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"

namespace readonce::catalog {
namespace {

size_t EditDistance(const std::string& a, const std::string& b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j < row.size(); ++j) {
      const size_t changed =
          diagonal + (absl::ascii_tolower(c) == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({changed, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string Suggestion(const std::string& typed,
                       const std::vector<std::string>& candidates) {
  const auto best = std::ranges::min_element(
      candidates, [&](const std::string& a, const std::string& b) {
        return EditDistance(typed, a) < EditDistance(typed, b);
      });
  if (best == candidates.end() || EditDistance(typed, *best) > 2) return "";
  return absl::StrCat("; did you mean ", *best, "?");
}

}  // namespace readonce::catalog

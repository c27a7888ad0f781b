#include "daemon/catalog/input_rules/uai.h"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <numeric>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/strip.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

// Splits a file at any white space. A # begins a comment, as does a c that
// stands by itself.
class UaiWords {
 public:
  UaiWords(const char* field, absl::string_view text)
      : field_(field), rest_(absl::StripPrefix(text, "\xef\xbb\xbf")) {}

  // Returns an empty word at the end.
  absl::string_view Next() {
    for (;;) {
      for (; !rest_.empty() && absl::ascii_isspace(rest_[0]);
           rest_.remove_prefix(1))
        next_line_ += rest_[0] == '\n' || (rest_[0] == '\r' &&
                                           !absl::StartsWith(rest_, "\r\n"))
                          ? 1
                          : 0;
      const absl::string_view word =
          rest_.substr(0, rest_.find_first_of(" \t\n\r\f\v#"));
      if (word != "c" && !absl::StartsWith(rest_, "#")) {
        if (!word.empty()) line_ = next_line_;
        rest_.remove_prefix(word.size());
        return word;
      }
      rest_.remove_prefix(std::min(rest_.find_first_of("\n\r"), rest_.size()));
    }
  }

  // `what` says what is expected, in the parts that absl::StrCat() takes.
  absl::StatusOr<uint32_t> Whole(double least, double most,
                                 const auto&... what) {
    const absl::string_view word = Next();
    if (uint32_t number = 0;
        absl::SimpleAtoi(word, &number) && number >= least && number <= most)
      return number;
    return Unexpected(word, what..., ", a whole number from ",
                      static_cast<int64_t>(least), " to ",
                      static_cast<int64_t>(most));
  }

  absl::Status Unexpected(absl::string_view word, const auto&... wanted) const {
    return Error(
        "expected ", wanted..., "; ",
        word.empty()
            ? "but the file ends, so it may be cut short"
            : absl::StrCat("got '", absl::CHexEscape(word.substr(0, 40)), "'"));
  }
  absl::Status Error(const auto&... problem) const {
    return Invalid(field_, "`", field_, "`, line ", line_, ": ", problem...);
  }

 private:
  const char* field_;
  absl::string_view rest_;
  size_t line_ = 1;  // The last word was in this one.
  size_t next_line_ = 1;
};

absl::Status ParseScope(UaiWords& words, size_t number, Factors& model) {
  const auto variables = static_cast<double>(model.levels.size());
  RO_ASSIGN_OR_RETURN(
      const uint32_t size,
      words.Whole(0, variables, "how many variables factor ", number, " has"));
  std::set<uint32_t> seen;
  for (uint32_t i = 0; i < size; ++i) {
    RO_ASSIGN_OR_RETURN(
        const uint32_t variable,
        words.Whole(0, variables - 1, "a variable of factor ", number));
    if (!seen.insert(variable).second)
      return words.Error("factor ", number, " has variable ", variable,
                         " twice; list each once");
    model.tables[number].sites.push_back(variable);
  }
  return absl::OkStatus();
}

absl::Status ParseTable(UaiWords& words, size_t number, Factors& model) {
  auto& [sites, weights] = model.tables[number];
  double size = 1;
  for (const uint32_t variable : sites) size *= model.levels[variable];
  const absl::string_view count = words.Next();
  if (double stated = 0; !absl::SimpleAtod(count, &stated) || stated != size)
    return words.Unexpected(
        count, size, ", the number of entries in the table of factor ", number);
  while (static_cast<double>(weights.size()) < size) {
    const absl::string_view word = words.Next();
    double weight = 0;
    if (!absl::SimpleAtod(word, &weight) || !(weight >= 0 && weight <= DBL_MAX))
      return words.Unexpected(
          word, "an entry of factor ", number,
          ", a finite number of at least 0",
          weight < 0 ? " (give weights, not their logarithms)" : "");
    // Below a double's range a weight would silently become a hard constraint.
    if (weight == 0 &&
        word.find_first_of("123456789") < word.find_first_of("eE"))
      return words.Unexpected(
          word, "an entry of factor ", number,
          " that is 0 or at least 1e-308 (scale the table up)");
    weights.push_back(weight);
  }
  return absl::OkStatus();
}

// Programs differ on the order of a Bayesian network's entries, and the wrong
// one gives a law that looks as good as any other.
void WarnUnlessConditional(const Factors& model, Remarks& remarks) {
  constexpr double kRounding = 0.02;
  for (size_t number = 0; number < model.tables.size(); ++number) {
    const auto& [sites, weights] = model.tables[number];
    const ptrdiff_t width = sites.empty() ? 1 : model.levels[sites.back()];
    for (auto row = weights.begin(); row != weights.end(); row += width) {
      if (const double sum = std::accumulate(row, row + width, 0.0);
          sum > 0 && std::abs(sum - 1) > kRounding)
        return remarks.Warn("`uai`: the file says BAYES, but a row of factor ",
                            number, " sums to ", sum,
                            ". It is taken as written, with each factor's last "
                            "variable as the child, which varies fastest");
    }
  }
}

}  // namespace

absl::StatusOr<Factors> ParseUai(absl::string_view text, Remarks& remarks) {
  UaiWords words("uai", text);
  const absl::string_view kind = words.Next();
  const bool is_bayes = absl::EqualsIgnoreCase(kind, "BAYES");
  if (!is_bayes && !absl::EqualsIgnoreCase(kind, "MARKOV"))
    return words.Unexpected(kind,
                            "MARKOV or BAYES, with which a UAI model begins");
  Factors model;
  RO_ASSIGN_OR_RETURN(const uint32_t variables,
                      words.Whole(1, UINT32_MAX, "the number of variables"));
  for (uint32_t i = 0; i < variables; ++i) {
    RO_ASSIGN_OR_RETURN(
        model.levels.emplace_back(),
        words.Whole(1, kMostLevels, "the number of levels of variable ", i));
  }
  RO_ASSIGN_OR_RETURN(const uint32_t factors,
                      words.Whole(0, UINT32_MAX, "the number of factors"));
  for (uint32_t i = 0; i < factors; ++i) {
    model.tables.emplace_back();
    RO_RETURN_IF_ERROR(ParseScope(words, i, model));
  }
  for (uint32_t i = 0; i < factors; ++i)
    RO_RETURN_IF_ERROR(ParseTable(words, i, model));
  if (const absl::string_view more = words.Next(); !more.empty())
    return words.Unexpected(more, "the end of the file after its ", factors,
                            " tables");
  if (is_bayes) WarnUnlessConditional(model, remarks);
  return model;
}

absl::StatusOr<std::vector<std::pair<uint32_t, uint32_t>>> ParseEvidence(
    absl::string_view text, const std::vector<uint32_t>& levels) {
  UaiWords words("evidence", text);
  size_t count = 0;
  for (UaiWords all = words; !all.Next().empty();) ++count;
  // The count of observed variables and their pairs make an odd number of
  // words. From 2010 to 2014 the number of cases came before them.
  UaiWords ahead = words;
  const bool has_cases = count % 2 == 0 && ahead.Next() == "1";
  if (has_cases) words = ahead;
  const auto variables = static_cast<double>(levels.size());
  RO_ASSIGN_OR_RETURN(
      const uint32_t observed,
      words.Whole(0, variables, "the number of observed variables"));
  if (count != (has_cases ? 2 : 1) + 2 * size_t{observed})
    return words.Error("the file has ", count,
                       " numbers. Give one case: how many variables are "
                       "observed, and then each one's number and level");
  std::vector<std::pair<uint32_t, uint32_t>> evidence(observed);
  for (auto& [variable, level] : evidence) {
    RO_ASSIGN_OR_RETURN(variable, words.Whole(0, variables - 1, "a variable"));
    RO_ASSIGN_OR_RETURN(level, words.Whole(0, levels[variable] - 1,
                                           "a level of variable ", variable));
  }
  return evidence;
}

}  // namespace readonce::catalog

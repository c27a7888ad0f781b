// `readonce solve`, which prints a SolveResponse as one JSON object.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <span>

#include "absl/strings/str_join.h"
#include "client/cli/commands/commands.h"
#include "client/cli/commands/sampling_flags.h"
#include "client/cli/output/json_text.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "daemon/versions/protobuf.h"

namespace readonce::cli {
namespace {

// JSON has no infinity, so the log-probability of a state that cannot occur is
// null.
std::string JsonNumbers(std::span<const double> numbers) {
  return "[" +
         absl::StrJoin(numbers, ",",
                       [](std::string* text, double number) {
                         *text += std::isfinite(number)
                                      ? catalog::InFull(number)
                                      : "null";
                       }) +
         "]";
}

std::string JsonRows(std::span<const double> numbers, size_t width) {
  std::vector<std::string> rows;
  for (; !numbers.empty(); numbers = numbers.subspan(width))
    rows.push_back(JsonNumbers(numbers.first(width)));
  return "[" + absl::StrJoin(rows, ",") + "]";
}

std::string JsonOfSolution(const v1::SolveResponse& solution) {
  std::vector<std::string> members;
  const auto add = [&](const char* key, const std::string& value) {
    members.push_back(JsonString(key) + ":" + value);
  };
  if (solution.has_log_partition()) {
    add("log_partition", catalog::InFull(solution.log_partition()));
    add("is_estimate", solution.has_standard_error() ? "true" : "false");
  }
  if (solution.has_standard_error())
    add("standard_error", catalog::InFull(solution.standard_error()));
  if (!solution.names().empty())
    add("names",
        "[" +
            absl::StrJoin(solution.names(), ",",
                          [](std::string* text, const std::string& name) {
                            *text += JsonString(name);
                          }) +
            "]");
  if (!solution.levels().empty()) {
    add("levels", "[" + absl::StrJoin(solution.levels(), ",") + "]");
    add("marginals", JsonRows(versions::SpanOf(solution.marginals()),
                              solution.levels_size()));
  }
  if (!solution.log_probabilities().empty())
    add("log_probabilities",
        JsonNumbers(versions::SpanOf(solution.log_probabilities())));
  if (!solution.statistics().empty())
    add("statistics", JsonRows(versions::SpanOf(solution.statistics()),
                               solution.names_size()));
  return "{" + absl::StrJoin(members, ",") + "}\n";
}

}  // namespace

absl::Status RunSolve(Call& call) {
  FlagParser flags("solve");
  RequestFlags request_flags(call.arguments, flags, RequestFlags::kSolving);
  BackendFlags backend_flags(flags, /*with_sources=*/true);
  const bool quiet = false;
  Announcer announcer(quiet);
  RO_ASSIGN_OR_RETURN(
      const auto placed,
      ParseRequest(call, flags, request_flags, backend_flags, announcer));
  if (!placed) return absl::OkStatus();
  RO_ASSIGN_OR_RETURN(const auto backend, backend_flags.Open());
  RO_ASSIGN_OR_RETURN(const v1::SolveResponse solution,
                      backend->Solve(placed->request));
  for (const std::string& warning : solution.warnings())
    announcer.Warn(warning);
  for (const std::string& note : solution.notes()) announcer.Note(note);
  std::fputs(JsonOfSolution(solution).c_str(), stdout);
  return absl::OkStatus();
}

}  // namespace readonce::cli

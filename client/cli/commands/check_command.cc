// `readonce check`, which runs the health tests on a source and prints what
// they found.

#include <cstdio>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/cli/commands/commands.h"
#include "client/cli/flags/flag_parser.h"
#include "client/cli/readable_text.h"
#include "daemon/library/queries.h"
#include "daemon/program/source_flags.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

using Access = entropy::Driver::Access;

std::string HealthReport(const entropy::Driver& driver,
                         const library::SourceCheck& checked) {
  std::vector<std::vector<std::string>> rows = {
      {"source", absl::StrCat(driver.name, " (",
                              NameOf(checked.facts.found_class.value_or(
                                  driver.source_class)),
                              ")")}};
  for (const std::string& note : checked.facts.notes)
    rows.push_back({"input", note});
  if (checked.facts.total_bytes) {
    rows.push_back(
        {"size", absl::StrCat(*checked.facts.total_bytes, " bytes (",
                              8 * *checked.facts.total_bytes, " bits), ",
                              checked.facts.remaining_bytes.value_or(0),
                              " bytes unspent")});
  }
  if (checked.bytes > 0) {
    rows.push_back({"throughput",
                    absl::StrCat(Amount(checked.bytes / checked.seconds, "B/s"),
                                 " (", Amount(checked.bytes, "B"), " in ",
                                 Duration(checked.seconds), ")")});
  }
  for (const entropy::Finding& finding : checked.facts.findings) {
    rows.push_back({finding.test,
                    (finding.passed ? "pass: " : "FAIL: ") + finding.detail});
  }
  const char* verdict = driver.access == Access::kSeeded
                            ? "deterministic, so not tested"
                            : "healthy";
  rows.push_back({"verdict", checked.status.ok() ? verdict : "not usable"});
  return AlignedColumns(rows);
}

}  // namespace

absl::Status RunCheck(Call& call) {
  constexpr double kMostBytes = 1e15;
  FlagParser flags("check");
  uint64_t bytes = 0;
  flags.Count("--bytes", "N",
              "How much of a live source to test (default: a second's worth)",
              kMostBytes, [&](uint64_t count) { bytes = count; });
  program::SourceFlags source_flags;
  source_flags.AddTo(flags.app());
  RO_ASSIGN_OR_RETURN(const bool go_on, flags.Parse(call.arguments));
  if (!go_on) return absl::OkStatus();
  v1::Config sources;
  source_flags.ApplyTo(sources);

  std::string failures;
  absl::StatusCode code = absl::StatusCode::kOk;
  for (const v1::SourceConfig& spec : sources.source()) {
    v1::Config one = sources;
    one.clear_source();
    *one.add_source() = spec;
    RO_ASSIGN_OR_RETURN(const std::vector<entropy::Driver> drivers,
                        library::DriversOf(one));
    // "auto" stands for several drivers. Stop at the first that works, since
    // sampling would use that one.
    absl::Status status;
    std::string reasons;
    for (const entropy::Driver& driver : drivers) {
      const library::SourceCheck checked = library::CheckSource(driver, bytes);
      std::fputs(HealthReport(driver, checked).c_str(), stdout);
      std::fflush(stdout);
      status = checked.status;
      if (status.ok()) break;
      absl::StrAppend(&reasons, "; ", status.message());
    }
    if (status.ok()) continue;
    code = status.code();
    failures += reasons;
  }
  return {code, failures.empty() ? "" : failures.substr(2)};
}

}  // namespace readonce::cli

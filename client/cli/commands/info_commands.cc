// The commands that only report: `readonce estimate`, `models`, `sources` and
// `status`.

#include <cstdio>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "client/cli/commands/commands.h"
#include "client/cli/commands/sampling_flags.h"
#include "client/cli/readable_text.h"
#include "daemon/library/message_encoding.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

using Rows = std::vector<std::vector<std::string>>;

void Print(const std::string& text) { std::fputs(text.c_str(), stdout); }

void PrintJson(const google::protobuf::Message& message) {
  Print(library::JsonOf(message) + "\n");
}

const char* StateText(v1::SourceStatus::State state) {
  switch (state) {
    case v1::SourceStatus::STATE_HEALTHY:
      return "healthy";
    case v1::SourceStatus::STATE_QUARANTINED:
      return "failed";
    case v1::SourceStatus::STATE_EXHAUSTED:
      return "exhausted";
    case v1::SourceStatus::STATE_ABSENT:
      return "absent";
    default:
      return "untested";
  }
}

std::string SourceTable(const v1::GetStatusResponse& status) {
  Rows rows;
  for (const v1::SourceStatus& source : status.sources()) {
    std::vector<std::string> details;
    if (!source.problem().empty()) {
      details.emplace_back(absl::StripPrefix(
          source.problem(), "source " + source.source().name() + ": "));
    }
    if (source.has_remaining_bytes()) {
      details.push_back(absl::StrCat(source.remaining_bytes(), " bytes left"));
    }
    details.insert(details.end(), source.source().notes().begin(),
                   source.source().notes().end());
    rows.push_back({SourceText(source.source()), StateText(source.state()),
                    absl::StrJoin(details, "; ")});
  }
  return AlignedColumns(rows);
}

// Runs `show` for each server, going on past one that fails.
template <typename Show>
absl::Status ForEachStatus(const BackendFlags& backend_flags, Show show) {
  RO_ASSIGN_OR_RETURN(const auto backend, backend_flags.Open());
  absl::Status result;
  const std::vector<Backend::Report> reports = backend->GetReports();
  for (const auto& [server, status] : reports)
    result.Update(status.ok() ? show(server, *status, reports.size())
                              : status.status());
  return result;
}

}  // namespace

absl::Status RunEstimate(Call& call) {
  FlagParser flags("estimate");
  bool json = false;
  flags.Switch("--json", "Print JSON", json);
  RequestFlags request_flags(call.arguments, flags);
  BackendFlags backend_flags(flags, /*with_sources=*/true);
  Announcer announcer(/*quiet=*/json);
  RO_ASSIGN_OR_RETURN(
      const auto placed,
      ParseRequest(call, flags, request_flags, backend_flags, announcer));
  if (!placed) return absl::OkStatus();
  RO_ASSIGN_OR_RETURN(const auto backend, backend_flags.Open());
  RO_ASSIGN_OR_RETURN(const v1::EstimateResponse estimate,
                      backend->Estimate(placed->request));
  if (json) {
    PrintJson(estimate);
    return absl::OkStatus();
  }
  const v1::Header& header = estimate.header();
  const double bytes = estimate.bits_per_sample() / 8;
  const double rate = estimate.source_bytes_per_second();
  const bool has_blocks =
      header.block_length() > 0 || header.composite() != v1::COMPOSITE_PILOT;
  Rows rows = {
      {"bits a sample", absl::StrFormat("%.0f (%s)", estimate.bits_per_sample(),
                                        Amount(bytes, "B"))},
      {"seconds a sample",
       absl::StrFormat("%.3g on one core%s", estimate.seconds_per_sample(),
                       rate > 0 ? "" : ", plus any wait for the source")},
      {has_blocks ? "sweeps a sample" : "draws a sample",
       absl::StrFormat("%.1f", estimate.steps_per_sample())},
      {"method", header.method()},
      {"source", SourceText(header.source()) +
                     (rate > 0 ? ", " + Amount(rate, "B/s") : "")},
      {"pilot runs", absl::StrCat(estimate.pilot_runs())}};
  if (header.block_length() > 0)
    rows.push_back({"block length", absl::StrCat(header.block_length())});
  if (placed->request.has_count()) {
    // A lane's first coalescent block yields no sample.
    const auto samples =
        static_cast<double>(placed->request.count() + (has_blocks ? 1 : 0));
    rows.push_back(
        {absl::StrCat("for ", placed->request.count()),
         absl::StrCat(Amount(samples * bytes, "B"), " and ",
                      Duration(samples * estimate.seconds_per_sample()))});
  }
  for (const std::string& note : header.notes()) rows.push_back({"note", note});
  for (const std::string& warning : header.warnings())
    rows.push_back({"warning", warning});
  Print(AlignedColumns(rows));
  return absl::OkStatus();
}

absl::Status RunModels(Call& call) {
  FlagParser flags("models");
  BackendFlags backend_flags(flags, /*with_sources=*/false);
  RO_ASSIGN_OR_RETURN(const bool go_on, flags.Parse(call.arguments));
  if (!go_on) return absl::OkStatus();
  RO_ASSIGN_OR_RETURN(const auto backend, backend_flags.Open());
  RO_ASSIGN_OR_RETURN(const v1::ListModelsResponse list, backend->ListModels());
  Rows rows;
  for (const auto& model : list.models()) {
    rows.push_back({model.name(), model.named()
                                      ? "The server's own " + model.summary()
                                      : model.summary()});
  }
  Print(AlignedColumns(rows) +
        "\n'readonce sample MODEL --help' gives a model's flags and an "
        "example.\n");
  return absl::OkStatus();
}

absl::Status RunSources(Call& call) {
  FlagParser flags("sources");
  BackendFlags backend_flags(flags, /*with_sources=*/true);
  RO_ASSIGN_OR_RETURN(const bool go_on, flags.Parse(call.arguments));
  if (!go_on) return absl::OkStatus();
  return ForEachStatus(backend_flags,
                       [](const std::string& address,
                          const v1::GetStatusResponse& status, size_t servers) {
                         if (servers > 1)
                           Print(AlignedColumns({{"server", address}}));
                         Print(SourceTable(status));
                         return absl::OkStatus();
                       });
}

absl::Status RunStatus(Call& call) {
  FlagParser flags("status");
  bool json = false;
  flags.Switch("--json", "Print JSON", json);
  BackendFlags backend_flags(flags, /*with_sources=*/false);
  RO_ASSIGN_OR_RETURN(const bool go_on, flags.Parse(call.arguments));
  if (!go_on) return absl::OkStatus();
  backend_flags.DefaultToADaemon();
  return ForEachStatus(backend_flags, [&](const std::string& address,
                                          const v1::GetStatusResponse& status,
                                          size_t /*servers*/) {
    const v1::Stats& totals = status.totals();
    if (json) {
      PrintJson(status);
    } else {
      Print(AlignedColumns(
                {{"server",
                  absl::StrCat(address, ", readonced ", status.version(),
                               ", up ", Duration(totals.seconds()))},
                 {"subscribers",
                  absl::StrCat(status.subscribers(), ", on ",
                               status.worker_threads(), " threads")},
                 {"samples", absl::StrCat(totals.samples())},
                 {"entropy",
                  Amount(static_cast<double>(totals.entropy_bits()) / 8, "B")},
                 {"blocks",
                  absl::StrCat(totals.blocks(), ", of which ",
                               totals.coalescent_blocks(), " coalescent")},
                 {"models",
                  absl::StrCat(status.cached_models(), " calibrated")}}) +
            "\n" + SourceTable(status));
    }
    for (const v1::SourceStatus& source : status.sources()) {
      if (source.problem().empty()) return absl::OkStatus();
    }
    return absl::FailedPreconditionError("server " + address +
                                         " has no working source");
  });
}

}  // namespace readonce::cli

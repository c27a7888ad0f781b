#include <cstdio>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "client/cli/commands.h"
#include "client/cli/readable_text.h"
#include "entropy/status_macros.h"
#include "google/protobuf/util/json_util.h"

namespace readonce::cli {
namespace {

using Rows = std::vector<std::vector<std::string>>;

void Print(const std::string& text) { std::fputs(text.c_str(), stdout); }

void PrintJson(const google::protobuf::Message& message) {
  google::protobuf::util::JsonPrintOptions options;
  options.preserve_proto_field_names = true;
  options.always_print_primitive_fields = true;
  std::string json;
  if (google::protobuf::util::MessageToJsonString(message, &json, options).ok())
    Print(json + "\n");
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
  return Table(rows);
}

// Runs `show` for each server, going on past one that fails.
template <typename Show>
absl::Status ForEachStatus(const client::Client& client, Show show) {
  absl::Status result;
  for (size_t i = 0; i < client.servers().size(); ++i) {
    const absl::StatusOr<v1::GetStatusResponse> status = client.GetStatus(i);
    result.Update(status.ok() ? show(client.servers()[i].address, *status)
                              : status.status());
  }
  return result;
}

}  // namespace

absl::Status RunEstimate(const v1::SubscribeRequest& request,
                         const Connection& connection, bool json) {
  RO_ASSIGN_OR_RETURN(const Session session, Session::Open(connection));
  RO_ASSIGN_OR_RETURN(const v1::EstimateResponse estimate,
                      session.client.Estimate(request));
  if (json) {
    PrintJson(estimate);
    return absl::OkStatus();
  }
  const v1::Header& header = estimate.header();
  const double bytes = estimate.bits_per_sample() / 8;
  const double rate = estimate.source_bytes_per_second();
  Rows rows = {
      {"bits a sample", absl::StrFormat("%.0f (%s)", estimate.bits_per_sample(),
                                        Amount(bytes, "B"))},
      {"seconds a sample",
       absl::StrFormat("%.3g on one core%s", estimate.seconds_per_sample(),
                       rate > 0 ? "" : ", plus any wait for the source")},
      {"sweeps a sample", absl::StrFormat("%.1f", estimate.steps_per_sample())},
      {"method", header.method()},
      {"source", SourceText(header.source()) +
                     (rate > 0 ? ", " + Amount(rate, "B/s") : "")},
      {"pilot runs", absl::StrCat(estimate.pilot_runs())}};
  if (header.block_length() > 0)
    rows.push_back({"block length", absl::StrCat(header.block_length())});
  if (request.has_count()) {
    const auto samples = static_cast<double>(request.count() + 1);
    rows.push_back(
        {absl::StrCat("for ", request.count()),
         absl::StrCat(Amount(samples * bytes, "B"), " and ",
                      Duration(samples * estimate.seconds_per_sample()))});
  }
  for (const std::string& note : header.notes()) rows.push_back({"note", note});
  for (const std::string& warning : header.warnings())
    rows.push_back({"warning", warning});
  Print(Table(rows));
  return absl::OkStatus();
}

absl::Status RunModels(const Connection& connection) {
  RO_ASSIGN_OR_RETURN(const Session session, Session::Open(connection));
  RO_ASSIGN_OR_RETURN(const v1::ListModelsResponse list,
                      session.client.ListModels());
  Rows rows;
  for (const auto& model : list.models()) {
    rows.push_back({model.name(), model.named()
                                      ? "The server's own " + model.summary()
                                      : model.summary()});
  }
  Print(Table(rows) +
        "\n'readonce sample MODEL --help' gives a model's flags and an "
        "example.\n");
  return absl::OkStatus();
}

absl::Status RunSources(const Connection& connection) {
  RO_ASSIGN_OR_RETURN(const Session session, Session::Open(connection));
  if (session.local != nullptr) {
    entropy::SourceSet& sources = session.local->dispatcher().sources();
    entropy::ThreadWaiter waiter;
    for (size_t i = 0; i < sources.size(); ++i)
      sources.at(i).Start(waiter).IgnoreError();
  }
  return ForEachStatus(
      session.client,
      [&](const std::string& address, const v1::GetStatusResponse& status) {
        if (session.client.servers().size() > 1)
          Print(Table({{"server", address}}));
        Print(SourceTable(status));
        return absl::OkStatus();
      });
}

absl::Status RunStatus(const Connection& connection, bool json) {
  RO_ASSIGN_OR_RETURN(const Session session, Session::Open(connection));
  return ForEachStatus(
      session.client,
      [&](const std::string& address, const v1::GetStatusResponse& status) {
        const v1::Stats& totals = status.totals();
        if (json) {
          PrintJson(status);
        } else {
          Print(Table({{"server",
                        absl::StrCat(address, ", readonced ", status.version(),
                                     ", up ", Duration(totals.seconds()))},
                       {"subscribers",
                        absl::StrCat(status.subscribers(), ", on ",
                                     status.worker_threads(), " threads")},
                       {"samples", absl::StrCat(totals.samples())},
                       {"entropy",
                        Amount(static_cast<double>(totals.entropy_bits()) / 8,
                               "B")},
                       {"blocks", absl::StrCat(totals.blocks(), ", of which ",
                                               totals.coalescent_blocks(),
                                               " coalescent")},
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

#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/cli/commands.h"
#include "client/cli/model_flags.h"
#include "client/cli/output/formats.h"
#include "client/cli/progress_bar.h"
#include "client/cli/readable_text.h"
#include "daemon/service/log.h"
#include "daemon/service/signals.h"
#include "daemon/workers/source_status.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

using service::Log;
using service::Severity;

void Announce(const std::vector<v1::Header>& headers, bool quiet) {
  std::set<std::string> said;
  const auto say = [&](Severity severity, const std::string& line) {
    if (said.insert(line).second && (!quiet || severity == Severity::kWarning))
      Log(severity, line);
  };
  for (const v1::Header& header : headers) {
    for (const std::string& warning : header.warnings())
      say(Severity::kWarning, warning);
    std::string source = "source " + SourceText(header.source());
    for (const std::string& note : header.source().notes())
      absl::StrAppend(&source, "; ", note);
    say(Severity::kInfo, source);
    for (const std::string& note : header.notes()) say(Severity::kInfo, note);
  }
}

std::string StatsJson(const v1::Stats& stats, double seconds,
                      const std::vector<v1::Header>& headers) {
  const v1::Header& first =
      headers.empty() ? v1::Header::default_instance() : headers.front();
  std::set<std::string> sources;
  std::set<std::string> versions;
  uint32_t lanes = 0;
  v1::SourceClass lowest = first.source().source_class();
  for (const v1::Header& header : headers) {
    sources.insert(header.source().name());
    versions.insert(header.version());
    lanes += header.lanes();
    lowest = std::min(lowest, header.source().source_class());
  }
  rapidjson::StringBuffer line;
  rapidjson::Writer json(line);
  const auto count = [&](const char* key, uint64_t value) {
    json.Key(key);
    json.Uint64(value);
  };
  const auto text = [&](const char* key, const std::string& value) {
    json.Key(key);
    json.String(value.c_str());
  };
  json.SetMaxDecimalPlaces(6);
  json.StartObject();
  count("samples", stats.samples());
  json.Key("seconds");
  json.Double(seconds);
  count("entropy_bits", stats.entropy_bits());
  count("steps", stats.steps());
  count("blocks", stats.blocks());
  count("coalescent_blocks", stats.coalescent_blocks());
  count("block_length", first.block_length());
  text("source", absl::StrJoin(sources, ","));
  text("source_class",
       headers.empty() ? "" : NameOf(workers::FromMessage(lowest)));
  text("method", first.method());
  count("lanes", lanes);
  text("version", absl::StrJoin(versions, ","));
  json.EndObject();
  return line.GetString();
}

// Writes each sample as it comes, so that a failure loses none that arrived.
absl::Status Copy(client::SampleStream& stream, Writer& writer,
                  ProgressBar& bar, bool to_terminal) {
  absl::Status written;
  for (v1::Sample sample; written.ok() && stream.Next(sample);) {
    written = writer.Add(sample);
    if (!written.ok() || stream.HasNext()) continue;
    if (to_terminal) bar.Clear();
    written = writer.Flush();
    if (!to_terminal) bar.Show(v1::Progress::PHASE_SAMPLING, stream.stats());
  }
  bar.Clear();
  if (written.ok()) written = writer.Finish();
  return written.ok() ? stream.status() : written;
}

}  // namespace

absl::Status RunSample(const v1::SubscribeRequest& request,
                       const Connection& connection,
                       const OutputOptions& output, std::string& last_line) {
  std::optional<uint64_t> count;
  if (!request.forever()) count = request.has_count() ? request.count() : 1;
  RO_ASSIGN_OR_RETURN(const OutputFormat format,
                      ChooseFormat(output.format, output.path, count));
  const bool writes = format.kind != OutputFormat::kNothing;
  // Before any entropy is spent on samples that could not be kept.
  RO_ASSIGN_OR_RETURN(const std::unique_ptr<Destination> destination,
                      Destination::Open(writes ? output.path : ""));
  service::Signals::Watch(service::Signals::DieOf);
  RO_ASSIGN_OR_RETURN(const Session session, Session::Open(connection));

  const auto start = entropy::Clock::now();
  ProgressBar bar(count, !output.quiet);
  bool reader_gone = false;
  std::unique_ptr<client::SampleStream> stream;
  stream = session.client.Subscribe(request, [&](const v1::Progress& progress) {
    bar.Show(progress.phase(), stream->stats());
    reader_gone = writes && destination->ReaderHasGone();
    if (reader_gone) stream->Cancel();
  });
  const service::Signals::Handler on_signal([&] { stream->Cancel(); });

  const std::vector<v1::Header> headers = stream->Headers();
  bar.Clear();
  absl::Status status = stream->status();
  if (!headers.empty()) {
    Announce(headers, output.quiet);
    bar.Show(v1::Progress::PHASE_SAMPLING, {});
    const v1::Header& header = headers.front();
    const v1::Model& model =
        request.has_model() ? request.model() : header.model();
    const Subject subject{
        model,
        header.layout(),
        Caption(model),
        SourceText(header.source()),
        header.source().source_class() == v1::SOURCE_CLASS_REPLAY,
        !output.no_caption};
    status = Copy(*stream, *format.new_writer(subject, *destination), bar,
                  writes && destination->is_terminal());
  }
  if (output.stats)
    last_line =
        StatsJson(stream->stats(), entropy::SecondsSince(start), headers);
  return reader_gone ? absl::AbortedError("the pipe is closed") : status;
}

}  // namespace readonce::cli

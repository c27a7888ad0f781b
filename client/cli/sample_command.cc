#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/cli/commands.h"
#include "client/cli/output/writer.h"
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
  uint32_t lanes = 0;
  v1::SourceClass lowest = first.source().source_class();
  for (const v1::Header& header : headers) {
    sources.insert(header.source().name());
    lanes += header.lanes();
    lowest = std::min(lowest, header.source().source_class());
  }
  return absl::StrFormat(
      R"({"samples":%d,"seconds":%.6f,"entropy_bits":%d,"steps":%d,"blocks":%d,)"
      R"("coalescent_blocks":%d,"block_length":%d,"source":%s,"source_class":"%s",)"
      R"("method":%s,"lanes":%d})",
      stats.samples(), seconds, stats.entropy_bits(), stats.steps(),
      stats.blocks(), stats.coalescent_blocks(), first.block_length(),
      JsonString(absl::StrJoin(sources, ",")),
      headers.empty() ? "" : NameOf(workers::FromMessage(lowest)),
      JsonString(first.method()), lanes);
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
  RO_ASSIGN_OR_RETURN(const Format format,
                      ChooseFormat(output.format, output.path, count));
  // Before any entropy is spent on samples that could not be kept.
  RO_ASSIGN_OR_RETURN(
      const std::unique_ptr<Destination> destination,
      Destination::Open(format == Format::kNone ? "" : output.path));
  service::Signals::Watch(service::Signals::DieOf);
  RO_ASSIGN_OR_RETURN(const Session session, Session::Open(connection));

  const auto start = entropy::Clock::now();
  ProgressBar bar(count, !output.quiet);
  bool reader_gone = false;
  std::unique_ptr<client::SampleStream> stream;
  stream = session.client.Subscribe(request, [&](const v1::Progress& progress) {
    bar.Show(progress.phase(), stream->stats());
    reader_gone = format != Format::kNone && destination->ReaderHasGone();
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
    const Subject subject{
        request.has_model() ? request.model() : header.model(), header};
    status = Copy(*stream, *NewWriter(format, subject, *destination), bar,
                  format != Format::kNone && destination->is_terminal());
  }
  if (output.stats)
    last_line =
        StatsJson(stream->stats(), entropy::SecondsSince(start), headers);
  return reader_gone ? absl::AbortedError("the pipe is closed") : status;
}

}  // namespace readonce::cli

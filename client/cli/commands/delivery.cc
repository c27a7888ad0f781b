#include "client/cli/commands/delivery.h"

#include <filesystem>
#include <fstream>

#include "absl/strings/str_cat.h"
#include "client/cli/flags/model_flags.h"
#include "client/cli/output/formats.h"
#include "client/cli/output/progress_bar.h"
#include "client/cli/output/stats_json.h"
#include "client/cli/readable_text.h"
#include "daemon/catalog/input_rules/normalize_model.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "daemon/library/queries.h"
#include "daemon/library/receipt_file.h"
#include "daemon/program/signals.h"
#include "entropy/formats/receipt_mark.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

// Whether each sample is a state of a Markov chain. It is false for a named
// model, whose layout comes only with its stream.
bool DrawsStates(const v1::SubscribeRequest& request) {
  if (!request.has_model()) return false;
  const absl::StatusOr<v1::Layout> layout = library::LayoutOf(request.model());
  return layout.ok() && layout->drawing().kind() == v1::Drawing::KIND_STATE;
}

void Announce(const std::vector<v1::Header>& headers, Announcer& announcer) {
  for (const v1::Header& header : headers) {
    for (const std::string& warning : header.warnings())
      announcer.Warn(warning);
    std::string source = "source " + SourceText(header.source());
    for (const std::string& note : header.source().notes())
      absl::StrAppend(&source, "; ", note);
    announcer.Note(source);
    for (const std::string& note : header.notes()) announcer.Note(note);
  }
}

// Returns the named model in a server's header, normalized. Pictures and
// --names need its inputs in the form in which they are sampled.
v1::Model NormalizedModelOf(const v1::Header& header) {
  v1::Model model = header.model();
  Remarks said_by_the_server;
  if (catalog::CheckParameters(model).ok())
    catalog::Normalize(model, said_by_the_server).IgnoreError();
  return model;
}

absl::Status CheckMap(const v1::Layout& layout, const Placement& placement,
                      Announcer& announcer) {
  if (layout.dimensions() < 2)
    return absl::InvalidArgumentError(
        "a map holds only points in 2-D or 3-D; write jsonl, csv or npy");
  if (!IsKnown(placement.system))
    announcer.Warn(
        "the input names no reference system, so the output has none; a GIS "
        "must be told it");
  return absl::OkStatus();
}

// Copies a stream to a destination as its samples come, so that a failure loses
// none that arrived.
class Transfer {
 public:
  Transfer(const OutputFormat& format, Destination& destination,
           ProgressBar& bar)
      : format_(format), destination_(destination), bar_(bar) {}

  // This is called while the stream has nothing to give. Returns false if the
  // stream should be cancelled.
  bool OnProgress(v1::Progress::Phase phase, const v1::Stats& stats) {
    if (written_.ok() && writes() && destination_.ReaderHasGone())
      written_ = absl::AbortedError("the pipe is closed");
    Flush();
    bar_.Show(phase, stats);
    return written_.ok();
  }

  void Copy(client::SampleStream& stream, const Subject& subject,
            const Placement& placement, uint64_t most) {
    destination_.BeforeWrites([&stream] { stream.FlushReceipt(); });
    writer_ = format_.new_writer(subject, destination_);
    // Convert points back to the window's reference system, except in a
    // picture, which shows the plane that is sampled.
    const bool moves = placement.to_system && !format_.is_picture();
    for (v1::Sample sample; written_.ok() && stream.Next(sample);) {
      // The rest are still read, in order to learn how the stream ends.
      if (samples_ == most) continue;
      ++samples_;
      if (moves) written_ = placement.to_system->Apply(sample);
      if (written_.ok()) written_ = writer_->Add(sample);
      unflushed_ = true;
      if (stream.HasNext()) continue;
      Flush();
      if (!to_terminal_)
        bar_.Show(v1::Progress::PHASE_SAMPLING, stream.stats());
    }
    bar_.Clear();
    if (written_.ok()) written_ = writer_->Finish();
    writer_ = nullptr;
    destination_.BeforeWrites(nullptr);
  }

  uint64_t samples() const { return samples_; }
  const absl::Status& written() const { return written_; }

 private:
  bool writes() const { return format_.kind != OutputFormat::kNothing; }

  void Flush() {
    if (!std::exchange(unflushed_, false) || !written_.ok()) return;
    if (to_terminal_) bar_.Clear();
    written_ = writer_->Flush();
  }

  const OutputFormat format_;
  Destination& destination_;
  ProgressBar& bar_;
  const bool to_terminal_ = writes() && destination_.is_terminal();
  std::unique_ptr<Writer> writer_;
  uint64_t samples_ = 0;
  bool unflushed_ = false;
  absl::Status written_;
};

}  // namespace

absl::Status RefuseToOverwriteInputs(const std::string& path,
                                     std::vector<std::string> inputs,
                                     const std::vector<std::string>& sources) {
  if (path.empty()) return absl::OkStatus();
  for (const std::string& source : sources)
    inputs.push_back(source.substr(source.find(':') + 1));
  std::error_code absent;
  const std::filesystem::path output = std::filesystem::absolute(path, absent);
  if (std::string head(entropy::kReceiptMark.size(), '\0');
      is_regular_file(output, absent) &&
      std::ifstream(output).read(head.data(), std::ssize(head)) &&
      head == entropy::kReceiptMark)
    return absl::InvalidArgumentError(
        "-o would write over the receipt " + path +
        ", which cannot be made again; choose another");
  for (const std::string& input : inputs) {
    if (std::filesystem::equivalent(input, output, absent) ||
        std::filesystem::equivalent(input, output.parent_path(), absent)) {
      return absl::InvalidArgumentError(
          "-o would write over or into the input " + input +
          "; choose another");
    }
  }
  return absl::OkStatus();
}

absl::Status Deliver(PlacedRequest placed, const Origin& origin,
                     const OutputOptions& output, Announcer& announcer,
                     std::string& last_line) {
  v1::SubscribeRequest& request = placed.request;
  std::optional<uint64_t> count;
  if (!request.forever()) count = request.has_count() ? request.count() : 1;
  RO_ASSIGN_OR_RETURN(const OutputFormat format,
                      ChooseFormat(output.format, output.path, count,
                                   [&] { return DrawsStates(request); }));
  // Check this early, so that no entropy is spent on samples that could not be
  // written.
  if (format.is_map() && request.has_model()) {
    RO_ASSIGN_OR_RETURN(const v1::Layout layout,
                        library::LayoutOf(request.model()));
    RO_RETURN_IF_ERROR(CheckMap(layout, placed.placement, announcer));
  }
  RO_ASSIGN_OR_RETURN(
      const std::unique_ptr<Destination> destination,
      Destination::Open(format.kind == OutputFormat::kNothing ? ""
                                                              : output.path));
  program::Signals::Watch(program::Signals::DieOf);
  if (!origin.receipt.empty()) {
    v1::Recording& recording = *request.mutable_recording() =
        placed.placement.recording;
    recording.set_format(*format.name == '\0' ? "terminal" : format.name);
    recording.set_names(output.names);
    recording.set_no_caption(output.no_caption);
    destination->KeepDigest();
  }

  const auto start = entropy::Clock::now();
  ProgressBar bar(count, !output.quiet);
  Transfer transfer(format, *destination, bar);
  std::unique_ptr<client::SampleStream> stream;
  const client::Client::OnProgress on_progress =
      [&](const v1::Progress& progress) {
        if (!transfer.OnProgress(progress.phase(), stream->stats()))
          stream->Cancel();
      };
  // The model's inputs may be large, so a copy is kept only if it is needed.
  const bool shows_inputs = format.is_picture() || output.names;
  const bool is_named = !request.has_model();
  v1::Model model = shows_inputs ? request.model() : v1::Model();
  RO_ASSIGN_OR_RETURN(stream, origin.open(std::move(request), on_progress));
  std::optional<program::Signals::Handler> on_signal;
  on_signal.emplace([&] { stream->Cancel(); });

  const std::vector<v1::Header> headers = stream->Headers();
  bar.Clear();
  if (!headers.empty()) {
    Announce(headers, announcer);
    bar.Show(v1::Progress::PHASE_SAMPLING, {});
    const v1::Header& header =
        origin.header != nullptr ? *origin.header : headers.front();
    if (format.is_map())
      RO_RETURN_IF_ERROR(
          CheckMap(header.layout(), placed.placement, announcer));
    if (is_named && shows_inputs) model = NormalizedModelOf(header);
    transfer.Copy(*stream,
                  {model, header.layout(), Caption(model),
                   absl::StrCat(SourceText(header.source()), ", by readonce ",
                                header.version()),
                   header.source().source_class() == v1::SOURCE_CLASS_REPLAY,
                   !output.no_caption, placed.placement.system, output.names},
                  placed.placement, origin.most_samples);
  }
  if (output.stats)
    last_line =
        StatsJson(stream->stats(), entropy::SecondsSince(start), headers);
  absl::Status status =
      transfer.written().ok() ? stream->status() : transfer.written();
  if (origin.receipt.empty() || headers.empty()) return status;
  // The stream must have ended before its receipt can take another frame.
  on_signal.reset();
  const bool is_stopped_here =
      absl::IsCancelled(stream->status()) || !transfer.written().ok();
  stream = nullptr;
  if (is_stopped_here) status.Update(library::CloseAsCancelled(origin.receipt));
  RO_ASSIGN_OR_RETURN(v1::ReceiptOutput written, destination->Describe());
  written.set_samples(transfer.samples());
  status.Update(library::AppendOutput(origin.receipt, written));
  return status;
}

}  // namespace readonce::cli

// `readonce replay`, which writes a receipt's samples again, or holds an output
// against them.
#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iterator>

#include "client/cli/commands/commands.h"
#include "client/cli/commands/delivery.h"
#include "client/cli/readers/maps/gdal_projector.h"
#include "daemon/catalog/input_rules/normalize_model.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "daemon/library/receipt_file.h"
#include "entropy/status_macros.h"

namespace readonce::cli {
namespace {

using library::Receipt;

absl::Status WriteAgain(const Receipt& receipt, const OutputOptions& output,
                        bool as_then, Announcer& announcer,
                        std::string& last_line) {
  PlacedRequest placed{receipt.opening.request()};
  RO_ASSIGN_OR_RETURN(
      placed.placement,
      catalog::PlacementIn(placed.request.recording(), GdalProjector()));
  // A run that was stopped may have drawn more than it wrote.
  const uint64_t count =
      std::min(receipt.samples(),
               receipt.output ? receipt.output->samples() : UINT64_MAX);
  placed.request.set_count(count);
  if (Remarks said_then; catalog::CheckParameters(placed.request.model()).ok())
    catalog::Normalize(*placed.request.mutable_model(), said_then)
        .IgnoreError();
  const auto open = [&](const v1::SubscribeRequest& /*request*/,
                        const client::Client::OnProgress& on_progress) {
    return ReplayReceipt(receipt.path, on_progress);
  };
  return Deliver(
      std::move(placed),
      {open, "", as_then ? &receipt.opening.header() : nullptr, count}, output,
      announcer, last_line);
}

// The first place at which two files differ.
struct Difference {
  uint64_t byte = 0;
  uint64_t line = 1;
  bool ours_ends = false;
  bool theirs_ends = false;
};

// It takes no notice of the first `skip` bytes.
Difference Compare(std::istream& ours, std::istream& theirs, uint64_t skip) {
  std::istreambuf_iterator<char> one(ours);
  std::istreambuf_iterator<char> other(theirs);
  const std::istreambuf_iterator<char> end;
  Difference found;
  for (; one != end && other != end && (*one == *other || found.byte < skip);
       ++one, ++other, ++found.byte)
    found.line += *one == '\n' ? 1 : 0;
  found.ours_ends = one == end;
  found.theirs_ends = other == end;
  return found;
}

absl::Status Confirm(const auto&... parts) {
  std::puts(absl::StrCat(parts...).c_str());
  return absl::OkStatus();
}

absl::Status Differs(const auto&... parts) {
  return absl::DataLossError(absl::StrCat(parts...));
}

absl::StatusOr<bool> HasRecordedDigest(const Receipt& receipt,
                                       const std::string& path) {
  RO_ASSIGN_OR_RETURN(const v1::ReceiptOutput found, DescribeFile(path));
  return receipt.output && receipt.output->sha256() == found.sha256();
}

// `recomputed` is how the replay ended, and `ours` is what it wrote in that
// `format`.
absl::Status Judge(const Receipt& receipt, const absl::Status& recomputed,
                   std::istream& ours, const std::string& format,
                   const std::string& path) {
  RO_ASSIGN_OR_RETURN(const bool has_digest, HasRecordedDigest(receipt, path));
  if (!recomputed.ok() &&
      FailureOf(recomputed).reason() == v1::Failure::REASON_OTHER_RELEASE &&
      receipt.output) {
    if (has_digest)
      return Confirm(path, " is what that run wrote, by its digest alone: ",
                     recomputed.message());
    return Differs(path,
                   " does not have the digest of what that run wrote; to say "
                   "where it differs: ",
                   recomputed.message());
  }
  if (!recomputed.ok() && recomputed != receipt.ending) return recomputed;
  // Where the receipt is cut short, NumPy's header has another count of rows.
  constexpr uint64_t kNpyHeaderBytes = 128;
  std::ifstream theirs(path, std::ios::binary);
  const Difference found =
      Compare(ours, theirs,
              !receipt.ending.ok() && format == "npy" ? kNpyHeaderBytes : 0);
  const bool is_same = found.ours_ends && found.theirs_ends;
  const bool is_text =
      format != "npy" && format != "png" && format != "pdf" && format != "gpkg";
  const std::string where = is_text ? absl::StrCat("line ", found.line)
                                    : absl::StrCat("byte ", found.byte);
  // These bytes depend on this machine's fonts and libraries.
  const bool may_vary = format == "png" || format == "pdf" || format == "svg" ||
                        format == "gpkg" ||
                        receipt.opening.request().recording().has_plane();
  // A list that is cut short is closed at another place.
  const bool is_streamed =
      format == "csv" || format == "jsonl" || format == "npy";
  if (!receipt.ending.ok() && !found.ours_ends && !found.theirs_ends &&
      is_streamed && !may_vary)
    return Differs(path, " differs at ", where, "; besides, ",
                   receipt.ending.message());
  if (!receipt.ending.ok())
    return WithContext(
        absl::StrCat(path,
                     found.theirs_ends
                         ? " agrees to its end"
                         : " is not confirmed from " + where + " on",
                     ", and "),
        receipt.ending);
  if (is_same)
    return Confirm(path,
                   has_digest
                       ? " is what that run wrote, and its samples follow"
                       : " holds that run's samples, which follow",
                   " from the receipt's bits");
  if (has_digest &&
      (may_vary || receipt.opening.header().version() != READONCE_VERSION))
    return Confirm(
        path,
        " is what that run wrote, by its digest alone: the receipt's samples "
        "follow from its bits, but are written otherwise here, so compare the "
        "file with a replay of your own");
  return Differs(path, " is not what that run wrote as ", format, ": it ",
                 found.theirs_ends ? "ends early"
                 : found.ours_ends ? "goes on too long"
                                   : "first differs",
                 ", at ", where, "; if it has another format, give --format");
}

absl::Status Check(const Receipt& receipt, OutputOptions output,
                   const std::string& path, Call& call) {
  std::error_code absent;
  if (!std::filesystem::is_regular_file(path, absent))
    return absl::InvalidArgumentError("--check must name a file; got " + path);
  const v1::Recording& recording = receipt.opening.request().recording();
  if (output.format.empty() && recording.format() != "none" &&
      recording.format() != "terminal")
    output.format = recording.format();
  RO_ASSIGN_OR_RETURN(
      const OutputFormat format,
      ChooseFormat(output.format, path, 1, [] { return false; }));
  output.format = format.name;
  output.names |= recording.names();
  output.no_caption |= recording.no_caption();
  // The replay is written to a file that has no name, and so is never left
  // behind.
  const std::unique_ptr<FILE, int (*)(FILE*)> scratch(std::tmpfile(),
                                                      std::fclose);
  if (scratch == nullptr)
    return absl::UnknownError("cannot use a temporary file: " +
                              entropy::ErrorText());
  output.path = absl::StrCat("/proc/self/fd/", fileno(scratch.get()));
  Announcer announcer(output.quiet);
  const absl::Status recomputed =
      WriteAgain(receipt, output, /*as_then=*/true, announcer, call.last_line);
  std::ifstream ours(output.path, std::ios::binary);
  return Judge(receipt, recomputed, ours, output.format, path);
}

}  // namespace

absl::Status RunReplay(Call& call) {
  FlagParser flags("replay");
  flags.app().description(
      "Gives the samples of a run again, from the receipt that 'sample "
      "--receipt' wrote.");
  std::string path;
  std::string check;
  flags.Text("FILE", "", "The receipt", path);
  flags.File("--check", "OUT",
             "Write nothing, but say whether OUT is what that run wrote",
             check);
  OutputOptions output;
  output.DeclareIn(flags);
  RO_ASSIGN_OR_RETURN(const bool go_on, flags.Parse(call.arguments));
  if (!go_on) return absl::OkStatus();
  if (path.empty())
    return absl::InvalidArgumentError("name a receipt: readonce replay FILE");
  if (!check.empty() && !output.path.empty())
    return absl::InvalidArgumentError("give --check or -o, but not both");
  RO_RETURN_IF_ERROR(RefuseToOverwriteInputs(output.path, {path}, {}));
  entropy::ThreadWaiter waiter;
  RO_ASSIGN_OR_RETURN(const auto receipt, Receipt::Open(path, waiter));
  if (!check.empty()) return Check(*receipt, output, check, call);
  output.names |= receipt->opening.request().recording().names();
  Announcer announcer(output.quiet);
  return WriteAgain(*receipt, output, /*as_then=*/false, announcer,
                    call.last_line);
}

}  // namespace readonce::cli

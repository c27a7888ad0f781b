// `readonce sample`, which builds a request from the flags, subscribes to it,
// and writes the samples as they come.

#include <filesystem>

#include "client/cli/commands/commands.h"
#include "client/cli/commands/delivery.h"
#include "client/cli/commands/sampling_flags.h"
#include "entropy/status_macros.h"

namespace readonce::cli {

absl::Status RunSample(Call& call) {
  FlagParser flags("sample");
  RequestFlags request_flags(call.arguments, flags);
  OutputOptions output;
  output.DeclareIn(flags);
  std::string receipt;
  flags.File("--receipt", "FILE",
             "Also record the run in this new file, for 'readonce replay'",
             receipt);
  BackendFlags backend_flags(flags, /*with_sources=*/true);
  Announcer announcer(output.quiet);
  RO_ASSIGN_OR_RETURN(auto placed, ParseRequest(call, flags, request_flags,
                                                backend_flags, announcer));
  if (!placed) return absl::OkStatus();
  RO_RETURN_IF_ERROR(RefuseToOverwriteInputs(
      output.path, request_flags.Inputs(), backend_flags.sources()));
  std::error_code absent;
  const auto full = [&](const std::string& path) {
    return weakly_canonical(std::filesystem::absolute(path, absent), absent);
  };
  if (receipt == "-" ||
      (!receipt.empty() && full(receipt) == full(output.path)))
    return absl::InvalidArgumentError("--receipt needs a file of its own");
  // The backend must outlive the stream.
  std::unique_ptr<Backend> backend;
  const auto open =
      [&](v1::SubscribeRequest request,
          const client::Client::OnProgress& on_progress) -> StreamOr {
    RO_ASSIGN_OR_RETURN(backend, backend_flags.Open());
    return backend->Subscribe(std::move(request), receipt, on_progress);
  };
  return Deliver(*std::move(placed), {open, receipt}, output, announcer,
                 call.last_line);
}

}  // namespace readonce::cli

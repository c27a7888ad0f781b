// `readonce sample`, which builds a request from the flags, subscribes to it,
// and writes the samples as they come.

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
  BackendFlags backend_flags(flags, /*with_sources=*/true);
  Announcer announcer(output.quiet);
  RO_ASSIGN_OR_RETURN(
      const auto placed,
      ParseRequest(call, flags, request_flags, backend_flags, announcer));
  if (!placed) return absl::OkStatus();
  RO_RETURN_IF_ERROR(RefuseToOverwriteInputs(
      output.path, request_flags.Inputs(), backend_flags.sources()));
  return Draw(*placed, backend_flags, output, announcer, call.last_line);
}

}  // namespace readonce::cli

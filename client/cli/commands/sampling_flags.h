// The parsing that `readonce sample` and `readonce estimate` share.
#ifndef READONCE_CLIENT_CLI_COMMANDS_SAMPLING_FLAGS_H_
#define READONCE_CLIENT_CLI_COMMANDS_SAMPLING_FLAGS_H_

#include <optional>
#include <utility>

#include "client/cli/commands/commands.h"
#include "client/cli/flags/backend_flags.h"
#include "client/cli/flags/request_flags.h"
#include "client/cli/output/announcer.h"
#include "daemon/catalog/failure.h"
#include "entropy/status_macros.h"

namespace readonce::cli {

// Parses the flags and builds the request. Returns nothing if the user only
// asked for help.
inline absl::StatusOr<std::optional<PlacedRequest>> ParseRequest(
    const Call& call, FlagParser& flags, const RequestFlags& request_flags,
    const BackendFlags& backend_flags, Announcer& announcer) {
  const absl::StatusOr<bool> go_on = flags.Parse(call.arguments);
  if (go_on.ok() && !*go_on) return std::nullopt;
  // Report a misspelt model first, since it makes all its flags unknown.
  RO_RETURN_IF_ERROR(request_flags.CheckName(backend_flags.has_server()));
  if (!go_on.ok() && request_flags.is_named())
    return WithContext("", go_on.status(),
                       "; a server's named model has fixed parameters");
  RO_RETURN_IF_ERROR(go_on.status());
  Remarks remarks;
  absl::StatusOr<PlacedRequest> placed = request_flags.Build(remarks);
  announcer.Say(remarks);
  RO_RETURN_IF_ERROR(placed.status());
  return *std::move(placed);
}

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_COMMANDS_SAMPLING_FLAGS_H_

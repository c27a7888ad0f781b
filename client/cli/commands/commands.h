// The commands of `readonce`. To add one, declare its Run function here and
// give it a row in commands.cc.
#ifndef READONCE_CLIENT_CLI_COMMANDS_COMMANDS_H_
#define READONCE_CLIENT_CLI_COMMANDS_COMMANDS_H_

#include <span>
#include <string>
#include <vector>

#include "absl/status/status.h"

namespace readonce::cli {

// One run of a command.
struct Call {
  std::vector<std::string> arguments;  // Those that follow the command.
  // The command may set a line with which to end standard error, after any
  // error's message.
  std::string last_line = {};
};

// A command prints its own results, and returns any error for main() to print.
struct Command {
  const char* name;
  const char* arguments;
  const char* summary;
  absl::Status (*run)(Call&);
};

std::span<const Command> Commands();

// Returns ABORTED if whoever reads the output has gone.
absl::Status RunSample(Call& call);
absl::Status RunReplay(Call& call);
absl::Status RunEstimate(Call& call);
absl::Status RunSolve(Call& call);
absl::Status RunModels(Call& call);
absl::Status RunSources(Call& call);
absl::Status RunCheck(Call& call);
absl::Status RunStatus(Call& call);
absl::Status RunList(Call& call);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_COMMANDS_COMMANDS_H_

// The main program of readonce, the command line. It finds the command in
// commands/commands.h, runs it, and turns its result into an exit status.
#include <algorithm>
#include <csignal>
#include <cstdio>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/cli/commands/commands.h"
#include "client/cli/readable_text.h"
#include "daemon/catalog/input_rules/parameters.h"
#include "daemon/catalog/input_rules/suggestion.h"
#include "daemon/program/log.h"
#include "daemon/program/signals.h"

namespace readonce::cli {
namespace {

std::string Usage() {
  std::string usage =
      "Exact, independent samples from hardware entropy.\n\nUsage:\n";
  for (const Command& command : Commands()) {
    absl::StrAppendFormat(&usage, "  readonce %-25s%s\n",
                          absl::StrCat(command.name, " ", command.arguments),
                          command.summary);
  }
  return usage + R"(  readonce --version

Example:
  readonce sample strauss --beta 2 --gamma 0.5 --radius 1 --window 20x20 -o strauss.png

'readonce COMMAND --help' and 'readonce sample MODEL --help' say more.

Exit status: 0 every sample delivered; 2 bad usage or input; 3 entropy missing,
exhausted or unhealthy; 4 server unreachable or refusing; 5 no coalescence within
the budget; 1 anything else.
)";
}

absl::Status Dispatch(std::vector<std::string> arguments, Call& call) {
  if (arguments.front() == "help" && arguments.size() > 1) {
    arguments.erase(arguments.begin());
    if (catalog::FindModelKind(arguments.front()) != nullptr)
      arguments.insert(arguments.begin(), "sample");
    arguments.emplace_back("--help");
  }
  const std::string name = arguments.front();
  if (name == "--help" || name == "-h" || name == "help" ||
      name == "--version") {
    std::fputs(name == "--version" ? "readonce " READONCE_VERSION "\n"
                                   : Usage().c_str(),
               stdout);
    return absl::OkStatus();
  }
  call.arguments = {arguments.begin() + 1, arguments.end()};
  std::vector<std::string> names;
  for (const Command& command : Commands()) {
    if (name == command.name) return command.run(call);
    names.emplace_back(command.name);
  }
  return absl::InvalidArgumentError(
      absl::StrCat("there is no command '", name, "'",
                   catalog::FindModelKind(name) != nullptr
                       ? "; did you mean 'sample " + name + "'?"
                       : catalog::Suggestion(name, names),
                   " (see --help)"));
}

int Main(const std::vector<std::string>& arguments) {
  if (arguments.empty()) {
    std::fputs(Usage().c_str(), stderr);
    return 2;
  }
  Call call;
  const absl::Status status = Dispatch(arguments, call);
  const int signal =
      absl::IsAborted(status) ? SIGPIPE : program::Signals::received();
  if (!status.ok() && signal == 0)
    program::Log(program::Severity::kError, status.message());
  if (!call.last_line.empty())
    std::fprintf(stderr, "%s\n", call.last_line.c_str());
  if (!status.ok() && signal != 0) program::Signals::DieOf(signal);
  return program::ExitStatus(status);
}

}  // namespace
}  // namespace readonce::cli

int main(int argc, char** argv) {
  return readonce::cli::Main({argv + 1, argv + argc});
}

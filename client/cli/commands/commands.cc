#include "client/cli/commands/commands.h"

#include <array>

namespace readonce::cli {

std::span<const Command> Commands() {
  static constexpr auto kCommands = std::to_array<Command>({
      {"sample", "MODEL [flags]", "Draw samples", RunSample},
      {"replay", "FILE [flags]",
       "Give a receipt's samples again, or check an output", RunReplay},
      {"estimate", "MODEL [flags]",
       "Bits and seconds a sample, spending no entropy", RunEstimate},
      {"solve", "MODEL [flags]",
       "log Z and the marginals of a model on a graph", RunSolve},
      {"models", "", "List the models", RunModels},
      {"sources", "", "List the entropy sources and their health", RunSources},
      {"check", "[--source SPEC]", "Test a source, spending none of a capture",
       RunCheck},
      {"status", "", "Report on a running readonced", RunStatus},
      {"list", "TABLE", "Print the names that flags take, for scripts",
       RunList},
  });
  return kCommands;
}

}  // namespace readonce::cli

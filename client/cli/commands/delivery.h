// Writes a stream of samples to the output that the flags name, as they come.
#ifndef READONCE_CLIENT_CLI_COMMANDS_DELIVERY_H_
#define READONCE_CLIENT_CLI_COMMANDS_DELIVERY_H_

#include <string>
#include <vector>

#include "client/cli/flags/backend_flags.h"
#include "client/cli/flags/request_flags.h"
#include "client/cli/output/announcer.h"
#include "client/cli/output/formats.h"

namespace readonce::cli {

struct OutputOptions {
  std::string format;
  std::string path;
  bool no_caption = false;
  bool names = false;
  bool stats = false;
  bool quiet = false;

  void DeclareIn(FlagParser& flags) {
    flags.Group("Output");
    flags.Text("-o,--output", "PATH",
               "Write to this file, not to standard output", path);
    flags.Text("--format", "F",
               FormatNames() +
                   ".\nDefault: by the file's extension; jsonl into a pipe;\na "
                   "picture on a terminal",
               format);
    flags.Switch("--no-caption", "Leave the text out from under a picture",
                 no_caption);
    flags.Switch("--names",
                 "Write a graph's names in JSON too, and for edges and parents",
                 names);
    flags.Switch("--stats", "End standard error with a line of JSON statistics",
                 stats);
    flags.Switch("--quiet", "No notes and no progress bar, but still warnings",
                 quiet);
  }
};

// Returns an error if the output `path` is one of the inputs or sources, or
// lies directly in a folder that is one.
absl::Status RefuseToOverwriteInputs(const std::string& path,
                                     std::vector<std::string> inputs,
                                     const std::vector<std::string>& sources);

absl::Status Draw(const PlacedRequest& placed,
                  const BackendFlags& backend_flags,
                  const OutputOptions& output, Announcer& announcer,
                  std::string& last_line);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_COMMANDS_DELIVERY_H_

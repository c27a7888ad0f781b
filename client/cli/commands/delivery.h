// Writes a stream of samples to the output that the flags name, as they come.
#ifndef READONCE_CLIENT_CLI_COMMANDS_DELIVERY_H_
#define READONCE_CLIENT_CLI_COMMANDS_DELIVERY_H_

#include <functional>
#include <string>
#include <vector>

#include "client/cli/backend.h"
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

// Where the samples come from.
struct Origin {
  // It gets the request, with the output's flags noted if it has `recording`.
  std::function<StreamOr(v1::SubscribeRequest,
                         const client::Client::OnProgress&)>
      open;
  // This is the receipt that the stream writes, or empty.
  std::string receipt = {};
  // If this is set, the output is made to look as if the stream had this
  // header.
  const v1::Header* header = nullptr;
  // No more than so many are written.
  uint64_t most_samples = UINT64_MAX;
};

absl::Status Deliver(PlacedRequest placed, const Origin& origin,
                     const OutputOptions& output, Announcer& announcer,
                     std::string& last_line);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_COMMANDS_DELIVERY_H_

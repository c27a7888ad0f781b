// The output formats, and how one is chosen for a run. To add a format, write
// its Writer and give it a row in formats.cc.
#ifndef READONCE_CLIENT_CLI_OUTPUT_FORMATS_H_
#define READONCE_CLIENT_CLI_OUTPUT_FORMATS_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "client/cli/output/writer.h"

namespace readonce::cli {

using NewWriter = std::unique_ptr<Writer>(const Subject&, Destination&);

struct OutputFormat {
  enum Kind {
    kText,
    kBinary,
    // A picture has a panel for each sample, so only so many fit.
    kTextPicture,
    kBinaryPicture,
    // A map holds only points, in 2-D or 3-D.
    kTextMap,
    kBinaryMap,
    kNothing,
  };

  const char* name;  // It is also the files' extension.
  const char* summary;
  Kind kind;
  NewWriter* new_writer;

  bool is_picture() const {
    return kind == kTextPicture || kind == kBinaryPicture;
  }
  bool is_map() const { return kind == kTextMap || kind == kBinaryMap; }
};

// Help, completion and the man page list these.
std::span<const OutputFormat> OutputFormats();
// Lists the names for a message, as in "jsonl, csv or none".
std::string FormatNames();

// Chooses by `name`, or else by the path's extension, or else by whether
// standard output is a terminal. With no count, the stream is endless.
// `is_tallied` says whether a picture would show all the samples as one bar
// chart, which holds many more.
absl::StatusOr<OutputFormat> ChooseFormat(
    const std::string& name, const std::string& path,
    std::optional<uint64_t> count, const std::function<bool()>& is_tallied);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_FORMATS_H_

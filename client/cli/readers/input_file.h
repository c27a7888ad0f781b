// Loads a user's input file, decodes its text, and makes the errors that all
// the readers share.
#ifndef READONCE_CLIENT_CLI_READERS_INPUT_FILE_H_
#define READONCE_CLIENT_CLI_READERS_INPUT_FILE_H_

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "daemon/catalog/input_rules/remarks.h"

namespace readonce::cli {

using catalog::Remarks;

// A user's file, or standard input.
struct InputFile {
  std::string path = {};
  std::string extension = {};  // In lower case, with its dot.
  // Whether it can be opened again by its path, with any files beside it.
  bool is_on_disk = false;
  bool is_text = false;
  // Text is in UTF-8 with LF line ends, however it was saved. For a binary file
  // on disk, this holds only the first bytes.
  std::string contents = {};

  // The path of the file beside it that has this extension, if there is one.
  std::optional<std::string> Sibling(const std::string& other_extension) const;

  // `encoding` is iconv's name for a code page, or empty. Errors name the file.
  static absl::StatusOr<InputFile> Load(const std::string& path,
                                        const std::string& encoding,
                                        Remarks& remarks);
};

template <typename... Parts>
absl::Status BadFile(const Parts&... problem) {
  return absl::InvalidArgumentError(absl::StrCat(problem...));
}

template <typename... Parts>
absl::Status BadLine(size_t line, const Parts&... problem) {
  return BadFile("line ", line, ": ", problem...);
}

// Returns the number of the line, counting from 1, in which `offset` lies.
size_t LineAt(absl::string_view text, size_t offset);

// Returns an error if the file is binary, or is in a known text format that is
// not read. The error names the format if it can.
absl::Status CheckNotForeign(const InputFile& file);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_INPUT_FILE_H_

#ifndef READONCE_CLIENT_CLI_READERS_TABLES_BRACKETS_H_
#define READONCE_CLIENT_CLI_READERS_TABLES_BRACKETS_H_

#include <optional>
#include <string>

#include "absl/strings/string_view.h"

namespace readonce::cli {

// Ends a row within a line, in what WithoutBrackets() gives.
inline constexpr char kRowBreak = '\x1e';

// An array as Python, JSON, Julia, MATLAB or R prints it, as cells with tabs
// between them. Each row stays in its line. Empty if the text is no such thing.
std::optional<std::string> WithoutBrackets(absl::string_view text);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_TABLES_BRACKETS_H_

// Converts an array that was pasted with its brackets, such as [[1, 2], [3,
// 4]], into text that Table can split.
#ifndef READONCE_CLIENT_CLI_READERS_TABLES_BRACKETS_H_
#define READONCE_CLIENT_CLI_READERS_TABLES_BRACKETS_H_

#include <optional>
#include <string>

#include "absl/strings/string_view.h"

namespace readonce::cli {

// In the result of WithoutBrackets(), this ends a row without ending the line.
inline constexpr char kRowBreak = '\x1e';

// Rewrites an array as Python, JSON, Julia, MATLAB or R prints it, as cells
// with tabs between them. Each row stays in its line, so that errors give the
// right one. Returns nothing if the text is no such array.
std::optional<std::string> WithoutBrackets(absl::string_view text);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_READERS_TABLES_BRACKETS_H_

// How both programs report to the user: lines on standard error, and the exit
// status.
#ifndef READONCE_DAEMON_PROGRAM_LOG_H_
#define READONCE_DAEMON_PROGRAM_LOG_H_

#include <string>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"

namespace readonce::program {

// The values are syslog's.
enum class Severity { kError = 3, kWarning = 4, kInfo = 6 };

// Writes one line to standard error, with field names spelt as flags. If
// standard error is systemd's journal, the line is marked with its priority.
// Thread-safe.
void Log(Severity severity, absl::string_view message);

// `text` with its control characters escaped, so that it cannot start a line
// of its own or command a terminal.
std::string Printable(absl::string_view text);

// `text` with the fields that it names spelt as flags.
std::string WithFlags(absl::string_view text);

// Returns the exit status for a program that ends with `status`.
int ExitStatus(const absl::Status& status);

}  // namespace readonce::program

#endif  // READONCE_DAEMON_PROGRAM_LOG_H_

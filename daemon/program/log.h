#ifndef READONCE_DAEMON_PROGRAM_LOG_H_
#define READONCE_DAEMON_PROGRAM_LOG_H_

#include <string>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"

namespace readonce::program {

// The values are syslog's.
enum class Severity { kError = 3, kWarning = 4, kInfo = 6 };

// Writes one line to standard error, WithFlags(), and marked with its priority
// if that is the journal. Thread-safe.
void Log(Severity severity, absl::string_view message);

// `text` with its control characters escaped, so that it cannot start a line
// of its own or command a terminal.
std::string Printable(absl::string_view text);

// `text` with the fields that it names spelt as flags.
std::string WithFlags(absl::string_view text);

// What both programs exit with.
int ExitStatus(const absl::Status& status);

}  // namespace readonce::program

#endif  // READONCE_DAEMON_PROGRAM_LOG_H_

#include "daemon/program/log.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "daemon/catalog/failure.h"

namespace readonce::program {
namespace {

// Whether standard error is systemd's journal. JOURNAL_STREAM is inherited by
// child processes, so it counts only if it names this very stream.
bool LogsToJournal() {
  const char* const stream = secure_getenv("JOURNAL_STREAM");
  struct stat info {};
  return stream != nullptr && fstat(STDERR_FILENO, &info) == 0 &&
         absl::StrCat(info.st_dev, ":", info.st_ino) == stream;
}

}  // namespace

void Log(Severity severity, absl::string_view message) {
  static const bool kJournal = LogsToJournal();
  const std::string prefix =
      kJournal
          ? absl::StrCat("<", static_cast<int>(severity), ">")
          : absl::StrCat(program_invocation_short_name, ": ",
                         severity == Severity::kWarning ? "warning: " : "");
  std::fputs(absl::StrCat(prefix, Printable(WithFlags(message)), "\n").c_str(),
             stderr);
}

std::string Printable(absl::string_view text) {
  std::string printable;
  for (const char c : text) {
    if (absl::ascii_iscntrl(c)) {
      absl::StrAppend(&printable, "\\x", absl::Hex(c, absl::kZeroPad2));
    } else {
      printable += c;
    }
  }
  return printable;
}

std::string WithFlags(absl::string_view text) {
  return Reword(text, [](const std::string& field) {
    return "--" + absl::StrReplaceAll(field, {{"_", "-"}});
  });
}

int ExitStatus(const absl::Status& status) {
  switch (status.code()) {
    case absl::StatusCode::kOk:
      return 0;
    case absl::StatusCode::kInvalidArgument:
    case absl::StatusCode::kNotFound:
      return 2;
    case absl::StatusCode::kFailedPrecondition:
      return 3;
    case absl::StatusCode::kUnavailable:
    case absl::StatusCode::kResourceExhausted:
    case absl::StatusCode::kPermissionDenied:
    case absl::StatusCode::kUnauthenticated:
    case absl::StatusCode::kUnimplemented:
      return 4;
    case absl::StatusCode::kOutOfRange:
      return 5;
    default:
      return 1;
  }
}

}  // namespace readonce::program

#ifndef READONCE_DAEMON_PROGRAM_TEXT_FILE_H_
#define READONCE_DAEMON_PROGRAM_TEXT_FILE_H_

#include <string>

#include "absl/status/statusor.h"

namespace readonce::program {

// A text file, or "-" for standard input, as UTF-8 with \n line ends, however
// it was saved. Errors are INVALID_ARGUMENT and name the file.
absl::StatusOr<std::string> ReadTextFile(const std::string& path);

}  // namespace readonce::program

#endif  // READONCE_DAEMON_PROGRAM_TEXT_FILE_H_

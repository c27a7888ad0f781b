// Reads a whole text file, in whatever encoding it was saved.
#ifndef READONCE_DAEMON_PROGRAM_TEXT_FILE_H_
#define READONCE_DAEMON_PROGRAM_TEXT_FILE_H_

#include <string>

#include "absl/status/statusor.h"

namespace readonce::program {

// Returns the file as UTF-8 with LF line ends. The path "-" means standard
// input. Errors are INVALID_ARGUMENT and name the file.
absl::StatusOr<std::string> ReadTextFile(const std::string& path);

}  // namespace readonce::program

#endif  // READONCE_DAEMON_PROGRAM_TEXT_FILE_H_

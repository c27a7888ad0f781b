// Prints notes and warnings on standard error, each only once.
#ifndef READONCE_CLIENT_CLI_OUTPUT_ANNOUNCER_H_
#define READONCE_CLIENT_CLI_OUTPUT_ANNOUNCER_H_

#include <set>
#include <string>

#include "client/cli/readers/input_file.h"
#include "daemon/program/log.h"

namespace readonce::cli {

class Announcer {
 public:
  // While `quiet` is true, only warnings are printed. The reference must
  // outlive the announcer.
  explicit Announcer(const bool& quiet) : quiet_(quiet) {}
  explicit Announcer(bool&&) = delete;

  void Warn(const std::string& line) {
    if (said_.insert(line).second)
      program::Log(program::Severity::kWarning, line);
  }
  void Note(const std::string& line) {
    if (!quiet_ && said_.insert(line).second)
      program::Log(program::Severity::kInfo, line);
  }
  void Say(const Remarks& remarks) {
    for (const std::string& note : remarks.notes) Note(note);
    for (const std::string& warning : remarks.warnings) Warn(warning);
  }

 private:
  const bool& quiet_;
  std::set<std::string> said_;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_ANNOUNCER_H_

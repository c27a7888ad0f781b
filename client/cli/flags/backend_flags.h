// The flags that say where samples come from: --server and its TLS options, or
// the sources for this process.
#ifndef READONCE_CLIENT_CLI_FLAGS_BACKEND_FLAGS_H_
#define READONCE_CLIENT_CLI_FLAGS_BACKEND_FLAGS_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "client/cli/backend.h"
#include "client/cli/flags/flag_parser.h"
#include "daemon/program/source_flags.h"

namespace readonce::cli {

// It must not be moved, since the parser keeps pointers into it.
class BackendFlags {
 public:
  BackendFlags(FlagParser& flags, bool with_sources);
  BackendFlags(const BackendFlags&) = delete;
  BackendFlags& operator=(const BackendFlags&) = delete;

  // Call the rest only after the flags have been parsed.
  bool has_server() const { return !servers_.empty(); }
  // Unless a server was named, chooses the packaged daemon's socket if it
  // exists, and else the default port.
  void DefaultToADaemon();
  const std::vector<std::string>& sources() const {
    return source_flags_.sources();
  }
  absl::StatusOr<std::unique_ptr<Backend>> Open() const;

 private:
  absl::StatusOr<std::optional<client::Tls>> LoadTls() const;

  std::string servers_;  // With commas between them.
  bool tls_ = false;
  std::string tls_ca_;
  std::string tls_cert_;
  std::string tls_key_;
  program::SourceFlags source_flags_;
};

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_FLAGS_BACKEND_FLAGS_H_

#ifndef READONCE_DAEMON_WORKERS_QUIET_PROTOBUF_H_
#define READONCE_DAEMON_WORKERS_QUIET_PROTOBUF_H_

#include "google/protobuf/stubs/common.h"
#if GOOGLE_PROTOBUF_VERSION < 4022000
#include "google/protobuf/stubs/logging.h"
#endif

namespace readonce::workers {

// Protobuf writes to standard error when a string is not UTF-8, but not while
// one of these lives. From release 22 on it logs through Abseil, and only the
// program can silence that.
#if GOOGLE_PROTOBUF_VERSION < 4022000
using QuietProtobuf = google::protobuf::LogSilencer;
#else
struct [[maybe_unused]] QuietProtobuf {};
#endif

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_QUIET_PROTOBUF_H_

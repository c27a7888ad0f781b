#ifndef READONCE_DAEMON_PROGRAM_GRPC_SETUP_H_
#define READONCE_DAEMON_PROGRAM_GRPC_SETUP_H_

#include <grpc/grpc.h>

#include <cstdlib>

namespace readonce::program {

// Where the daemon listens, and the command line looks for it, unless told.
inline constexpr const char* kDefaultAddress = "127.0.0.1:7411";

// Call before any other use of gRPC, and before any thread reads the
// environment. It keeps gRPC's own log off standard error unless GRPC_VERBOSITY
// asks for it, and spares the exit a wait of up to ten seconds.
inline void SetUpGrpc() {
  setenv("GRPC_VERBOSITY", "NONE", /*replace=*/0);
  // Never matched, so that the last channel does not run grpc_shutdown().
  grpc_init();
}

}  // namespace readonce::program

#endif  // READONCE_DAEMON_PROGRAM_GRPC_SETUP_H_

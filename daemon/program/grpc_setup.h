// The gRPC settings that the daemon and the command line share.
#ifndef READONCE_DAEMON_PROGRAM_GRPC_SETUP_H_
#define READONCE_DAEMON_PROGRAM_GRPC_SETUP_H_

#include <grpc/grpc.h>

#include <cstdlib>

namespace readonce::program {

// By default the daemon listens here, and the command line looks for it here.
inline constexpr const char* kDefaultAddress = "127.0.0.1:7411";

// Call before any other use of gRPC, and before any thread reads the
// environment. It keeps gRPC's own log off standard error unless GRPC_VERBOSITY
// asks for it, and spares the exit a wait of up to ten seconds.
inline void SetUpGrpc() {
  setenv("GRPC_VERBOSITY", "NONE", /*replace=*/0);
  // No grpc_shutdown() matches this call, so closing the last channel does not
  // shut gRPC down and wait for it.
  grpc_init();
}

}  // namespace readonce::program

#endif  // READONCE_DAEMON_PROGRAM_GRPC_SETUP_H_

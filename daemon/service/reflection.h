// Answers the requests of gRPC's server reflection, by which a client with no
// .proto files asks for them. Its v1 and v1alpha are the same on the wire.
#ifndef READONCE_DAEMON_SERVICE_REFLECTION_H_
#define READONCE_DAEMON_SERVICE_REFLECTION_H_

#include "grpc/reflection/v1alpha/reflection.pb.h"

namespace readonce::service {

grpc::reflection::v1alpha::ServerReflectionResponse Reflect(
    const grpc::reflection::v1alpha::ServerReflectionRequest& request);

}  // namespace readonce::service

#endif  // READONCE_DAEMON_SERVICE_REFLECTION_H_

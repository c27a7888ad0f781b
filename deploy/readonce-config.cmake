# find_package(readonce) gives readonce::entropy, readonce::cftp and readonce::client.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(OpenSSL 3)
find_dependency(absl CONFIG)
find_dependency(Boost 1.74 CONFIG)
find_dependency(Protobuf MODULE)
find_dependency(gRPC CONFIG)
include(${CMAKE_CURRENT_LIST_DIR}/readonce-targets.cmake)

# The messages of gRPC's health and reflection services.
set(standard_protos grpc/health/v1/health.proto grpc/reflection/v1alpha/reflection.proto)
list(TRANSFORM standard_protos REPLACE "proto$" "pb.cc" OUTPUT_VARIABLE standard_sources)
list(TRANSFORM standard_protos REPLACE "proto$" "pb.h" OUTPUT_VARIABLE standard_headers)
list(TRANSFORM standard_protos PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/protocols/)
add_custom_command(OUTPUT ${standard_sources} ${standard_headers}
  COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR}/protocols --cpp_out=. ${standard_protos}
  DEPENDS ${standard_protos})
readonce_library(standard_messages SOURCES ${standard_sources} USES protobuf::libprotobuf)
target_include_directories(readonce_standard_messages SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
set_target_properties(readonce_standard_messages PROPERTIES UNITY_BUILD OFF)

find_package(ZLIB REQUIRED)
add_executable(readonced
  acceptor.cc config.cc connections.cc health_file.cc http_server.cc listeners.cc listening_socket.cc
  main.cc metrics.cc reflection.cc request_gate.cc server.cc systemd.cc)
target_link_libraries(readonced PRIVATE readonce::program readonce::standard_messages gRPC::grpc++
                      CLI11::CLI11 PkgConfig::prometheus ZLIB::ZLIB)
# So that two cores can share the slowest headers: Beast, CLI11 and gRPC. The kernel's
# tcp.h, in connections.cc, clashes with the C library's.
set_source_files_properties(connections.cc http_server.cc main.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

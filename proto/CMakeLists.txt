set(generated ${CMAKE_CURRENT_BINARY_DIR}/readonce/v1)
set(names config inputs models options sampler)
list(TRANSFORM names REPLACE ".+" "${CMAKE_CURRENT_SOURCE_DIR}/readonce/v1/\\0.proto" OUTPUT_VARIABLE protos)
list(TRANSFORM names REPLACE ".+" "${generated}/\\0.pb.cc" OUTPUT_VARIABLE message_sources)
list(TRANSFORM names REPLACE ".+" "${generated}/\\0.pb.h" OUTPUT_VARIABLE message_headers)

add_custom_command(
  OUTPUT ${message_sources} ${message_headers}
  COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=. ${protos}
  DEPENDS ${protos})

# The messages stand apart from the stubs, so that the library needs no gRPC.
readonce_library(messages SOURCES ${message_sources} USES protobuf::libprotobuf)
target_include_directories(readonce_messages SYSTEM PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)
# Generated files reuse each other's names.
set_target_properties(readonce_messages PROPERTIES UNITY_BUILD OFF)

# Protobuf aborts a process that holds two copies of a message. So libreadonce.so
# and the programs that use it share one, which is the package's readonce::messages.
add_library(readonce_shared_messages SHARED $<TARGET_OBJECTS:readonce_messages>)
target_link_libraries(readonce_shared_messages PUBLIC protobuf::libprotobuf)
target_compile_features(readonce_shared_messages PUBLIC cxx_std_20)
target_link_options(readonce_shared_messages PRIVATE -Wl,-z,nodelete)
set_target_properties(readonce_shared_messages PROPERTIES
  OUTPUT_NAME readonce-messages EXPORT_NAME messages SOVERSION ${PROJECT_VERSION})

if(NOT READONCE_PROGRAMS)
  return()
endif()
add_custom_command(
  OUTPUT ${generated}/sampler.grpc.pb.cc ${generated}/sampler.grpc.pb.h
  COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --grpc_out=.
          --plugin=protoc-gen-grpc=${READONCE_GRPC_PLUGIN}
          ${CMAKE_CURRENT_SOURCE_DIR}/readonce/v1/sampler.proto
  DEPENDS ${protos})
readonce_library(stubs SOURCES ${generated}/sampler.grpc.pb.cc
  USES $<BUILD_INTERFACE:readonce_messages> $<INSTALL_INTERFACE:readonce_shared_messages> gRPC::grpc++)

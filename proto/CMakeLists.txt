set(generated ${CMAKE_CURRENT_BINARY_DIR}/readonce/v1)
set(names config inputs models options sampler)
list(TRANSFORM names REPLACE ".+" "${CMAKE_CURRENT_SOURCE_DIR}/readonce/v1/\\0.proto" OUTPUT_VARIABLE protos)
list(TRANSFORM names REPLACE ".+" "${generated}/\\0.pb.cc" OUTPUT_VARIABLE message_sources)
list(TRANSFORM names REPLACE ".+" "${generated}/\\0.pb.h" OUTPUT_VARIABLE message_headers)

add_custom_command(
  OUTPUT ${message_sources} ${message_headers}
         ${generated}/sampler.grpc.pb.cc ${generated}/sampler.grpc.pb.h
  COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=. ${protos}
  COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --grpc_out=.
          --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>
          ${CMAKE_CURRENT_SOURCE_DIR}/readonce/v1/sampler.proto
  DEPENDS ${protos})

# The messages stand apart from the stubs, so that the workers need no gRPC.
readonce_library(messages SOURCES ${message_sources} USES protobuf::libprotobuf)
target_include_directories(readonce_messages SYSTEM PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)
# Generated files reuse each other's names.
set_target_properties(readonce_messages PROPERTIES UNITY_BUILD OFF)
readonce_library(stubs SOURCES ${generated}/sampler.grpc.pb.cc USES readonce::messages gRPC::grpc++)


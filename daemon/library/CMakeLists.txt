readonce_library(core
  SOURCES blocking_stream.cc c_api.cc c_fields.cc c_placement.cc c_results.cc chain_calls.cc field_values.cc
          fork_mark.cc fork_safe_host.cc host.cc message_encoding.cc own_chain.cc queries.cc
          receipt_file.cc replay.cc sampler.cc
  USES readonce::workers)

# libreadonce.so. The programs link the same code statically, and stand alone.
add_library(readonce_shared SHARED
  $<TARGET_OBJECTS:readonce_core> $<TARGET_OBJECTS:readonce_workers> $<TARGET_OBJECTS:readonce_catalog>)
target_link_libraries(readonce_shared PRIVATE
  readonce_shared_messages readonce::models absl::cord Boost::context PkgConfig::utf8proc)
target_include_directories(readonce_shared INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
# It is never unloaded, since a stuck device's thread may outlive its sampler.
target_link_options(readonce_shared PRIVATE
  -Wl,--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map -Wl,-z,nodelete)
if(NOT READONCE_SANITIZE)
  target_link_options(readonce_shared PRIVATE -Wl,--no-undefined)
endif()
if(READONCE_WHEEL)
  target_sources(readonce_shared PRIVATE private_openssl.c)
endif()
# The soname follows the C API, which only ever grows.
set_target_properties(readonce_shared PROPERTIES
  OUTPUT_NAME readonce EXPORT_NAME readonce VERSION ${PROJECT_VERSION} SOVERSION 0
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map INSTALL_RPATH $ORIGIN
  BUILD_WITH_INSTALL_RPATH ON)

# The C++ facade also needs the messages, and Abseil's status.
add_library(readonce_library INTERFACE)
set_target_properties(readonce_library PROPERTIES EXPORT_NAME library)
target_compile_features(readonce_library INTERFACE cxx_std_20)
target_link_libraries(readonce_library INTERFACE
  readonce_shared readonce_shared_messages absl::cord absl::statusor absl::strings)

cmake_minimum_required(VERSION 3.25)
project(readonce VERSION 0.4.0 LANGUAGES C CXX)

option(READONCE_PROGRAMS "Build the daemon and the clients, which need gRPC and cairo" ON)
option(READONCE_TESTS "Build the tests" ${READONCE_PROGRAMS})
option(READONCE_WHEEL "Build the library for deploy/wheel/build, which gives it private libraries" OFF)
option(READONCE_WERROR "Treat warnings as errors" OFF)
set(READONCE_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# There are no modules, and looking for them would slow the build.
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
# All of it may end up in the shared library, which lets nobody replace a part.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-fno-semantic-interposition)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
# Most of a file's compile and lint time goes on its libraries' headers, so files
# are compiled in groups. Names must therefore be unique within a namespace.
option(CMAKE_UNITY_BUILD "Compile files in groups" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 16)
# The kernels ask for -O3 themselves. Elsewhere it only slows the build.
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_FLAGS_SANITIZE "-Og -g1")

# Fused multiply-adds would make results differ between vector targets.
add_compile_options(-Wall -Wextra -ffp-contract=off $<$<BOOL:${READONCE_WERROR}>:-Werror>)
# g++ 12 sees overlaps in std::string that are not there.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# On arm64 it also remarks on an ABI change that is older than any library used here.
add_compile_options($<$<AND:$<CXX_COMPILER_ID:GNU>,$<STREQUAL:${CMAKE_SYSTEM_PROCESSOR},aarch64>>:-Wno-psabi>)
add_link_options(-Wl,--as-needed)
if(READONCE_WHEEL)
  # The user's libstdc++ may be older than the compiler.
  add_link_options(-static-libstdc++ -Wl,--exclude-libs,ALL)
endif()
if(READONCE_SANITIZE)
  add_compile_options(-fsanitize=${READONCE_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer $<$<CXX_COMPILER_ID:GNU>:-Wno-tsan>)
  add_link_options(-fsanitize=${READONCE_SANITIZE})
endif()

include(GNUInstallDirs)
# Conda's compiler does not read the system's headers, so its libraries must come from its own
# environment too. CMake would look there last.
set(conda "$ENV{CONDA_PREFIX}")
cmake_path(IS_PREFIX conda "${CMAKE_CXX_COMPILER}" compiler_is_condas)
if(conda AND compiler_is_condas)
  list(APPEND CMAKE_PREFIX_PATH ${conda})
endif()
# What is installed finds its libraries where the build did.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

# Another package asks for this too. Left to it, the flag would come with the second configuring,
# and everything would be compiled again.
set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)
find_package(OpenSSL 3 REQUIRED)
find_package(absl CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)
# Asked for 3.4, Eigen 5 would decline.
find_package(Eigen3 CONFIG REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS context)
# Only Protobuf's own package knows that it needs Abseil, but Debian does not install that package.
set(READONCE_PROTOBUF_MODE CONFIG)
find_package(Protobuf CONFIG QUIET)
if(NOT Protobuf_FOUND)
  set(READONCE_PROTOBUF_MODE MODULE)
  find_package(Protobuf 3.21 MODULE REQUIRED)
endif()
find_package(PkgConfig REQUIRED)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
if(READONCE_PROGRAMS)
  find_package(gRPC CONFIG REQUIRED)
  set(READONCE_GRPC_PLUGIN $<TARGET_FILE:gRPC::grpc_cpp_plugin> CACHE STRING
      "gRPC's plugin for protoc, as the building machine runs it")
  find_package(CLI11 CONFIG REQUIRED)
  find_package(RapidJSON CONFIG REQUIRED)
  pkg_check_modules(prometheus REQUIRED IMPORTED_TARGET prometheus-cpp-core)
endif()

# readonce_library(NAME SOURCES ... USES ...) makes the target readonce::NAME.
function(readonce_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES" ${ARGN})
  add_library(readonce_${name} STATIC ${ARG_SOURCES})
  add_library(readonce::${name} ALIAS readonce_${name})
  set_target_properties(readonce_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(readonce_${name} PUBLIC cxx_std_20)
  target_include_directories(readonce_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(readonce_${name} PUBLIC ${ARG_USES})
endfunction()

add_custom_target(layers ALL COMMAND ${CMAKE_COMMAND} -P ${PROJECT_SOURCE_DIR}/layers.cmake)

add_subdirectory(proto)
add_subdirectory(entropy)
add_subdirectory(daemon)
if(READONCE_PROGRAMS)
  add_subdirectory(client)
endif()
add_subdirectory(deploy)
if(READONCE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

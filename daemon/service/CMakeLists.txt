# What both programs use.
readonce_library(program SOURCES log.cc text_file.cc USES readonce::core)

add_executable(readonced config.cc http_server.cc listeners.cc main.cc metrics.cc server.cc)
target_link_libraries(readonced PRIVATE readonce::program readonce::stubs gRPC::grpc++_reflection
                      CLI11::CLI11 PkgConfig::systemd PkgConfig::prometheus)
# So that two cores can share the slowest headers: Beast, CLI11 and gRPC.
set_source_files_properties(http_server.cc main.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

readonce_library(service
  SOURCES config.cc listeners.cc log.cc server.cc text_file.cc
  USES readonce::workers readonce::stubs gRPC::grpc++_reflection)

add_executable(readonced main.cc metrics.cc)
target_link_libraries(readonced PRIVATE readonce::service CLI11::CLI11 PkgConfig::systemd
                      PkgConfig::prometheus)

# Each part is compiled as a group of its own, so that cores can share them.
file(GLOB pictures CONFIGURE_DEPENDS picture/*.cc)
readonce_library(pictures SOURCES ${pictures} USES readonce::program PkgConfig::cairo)

file(GLOB writers CONFIGURE_DEPENDS output/*.cc)
readonce_library(files
  SOURCES
    input/graph_reader.cc
    input/matrix_reader.cc
    input/polygon_reader.cc
    input/table.cc
    message_flags.cc
    model_flags.cc
    readable_text.cc
    ${writers}
  USES readonce::pictures)

add_executable(readonce
  backend.cc
  backend_flags.cc
  check_command.cc
  commands.cc
  flag_parser.cc
  info_commands.cc
  list_command.cc
  main.cc
  progress_bar.cc
  request_flags.cc
  sample_command.cc
  stats_json.cc)
target_link_libraries(readonce PRIVATE readonce::client readonce::files CLI11::CLI11)

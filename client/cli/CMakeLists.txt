file(GLOB writers CONFIGURE_DEPENDS output/*.cc)
file(GLOB pictures CONFIGURE_DEPENDS picture/*.cc)
readonce_library(cli
  SOURCES
    check_command.cc
    info_commands.cc
    model_flags.cc
    progress_bar.cc
    readable_text.cc
    sample_command.cc
    session.cc
    input/graph_reader.cc
    input/matrix_reader.cc
    input/polygon_reader.cc
    input/table.cc
    ${writers}
    ${pictures}
  USES readonce::client readonce::service PkgConfig::cairo)

add_executable(readonce main.cc)
target_link_libraries(readonce PRIVATE readonce::cli CLI11::CLI11)

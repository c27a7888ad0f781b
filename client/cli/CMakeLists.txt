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
    output/destination.cc
    output/npy_writer.cc
    output/text_writers.cc
    output/writer.cc
    picture/array_panel.cc
    picture/figure.cc
    picture/graph_panel.cc
    picture/lozenge_panel.cc
    picture/png.cc
    picture/points_panel.cc
    picture/svg.cc
    picture/terminal.cc
  USES readonce::client readonce::service PkgConfig::cairo)

add_executable(readonce main.cc)
target_link_libraries(readonce PRIVATE readonce::cli CLI11::CLI11)

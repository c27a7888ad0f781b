# Each part is compiled as a group of its own, so that cores can share them.
file(GLOB pictures CONFIGURE_DEPENDS picture/*.cc)
readonce_library(pictures SOURCES ${pictures} USES readonce::program PkgConfig::cairo)

# GDAL and igraph are loaded when a file needs them, so only their headers are used here.
# readonce_lazy(NAME HEADER) defines READONCE_<NAME>_SONAME for the target lazy_<NAME>.
function(readonce_lazy name header)
  string(TOUPPER ${name} upper)
  find_path(READONCE_${upper}_HEADERS ${header} PATH_SUFFIXES ${name} REQUIRED)
  find_library(READONCE_${upper}_LIBRARY ${name} REQUIRED)
  execute_process(COMMAND objdump -p ${READONCE_${upper}_LIBRARY} OUTPUT_VARIABLE facts COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCH "SONAME +([^\n]+)" soname "${facts}")
  add_library(lazy_${name} INTERFACE)
  target_include_directories(lazy_${name} SYSTEM INTERFACE ${READONCE_${upper}_HEADERS})
  target_compile_definitions(lazy_${name} INTERFACE READONCE_${upper}_SONAME="${CMAKE_MATCH_1}")
  target_link_libraries(lazy_${name} INTERFACE ${CMAKE_DL_LIBS})
endfunction()
readonce_lazy(gdal ogr_api.h)
readonce_lazy(igraph igraph_foreign.h)

file(GLOB readers CONFIGURE_DEPENDS input/*.cc graphs/*.cc)
readonce_library(readers SOURCES ${readers} USES readonce::program absl::flat_hash_map lazy_igraph)

file(GLOB maps CONFIGURE_DEPENDS maps/*.cc)
readonce_library(maps SOURCES ${maps} USES readonce::readers lazy_gdal)

file(GLOB writers CONFIGURE_DEPENDS output/*.cc)
readonce_library(files
  SOURCES input_reader.cc message_flags.cc model_flags.cc readable_text.cc ${writers}
  USES readonce::pictures readonce::maps)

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

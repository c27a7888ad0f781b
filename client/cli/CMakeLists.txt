# pkg-config would also insist on the headers of all that cairo itself uses, X11 among them.
find_path(READONCE_CAIRO_HEADERS cairo.h PATH_SUFFIXES cairo REQUIRED)
find_library(READONCE_CAIRO_LIBRARY cairo REQUIRED)

# Each part is compiled as a group of its own, so that cores can share them.
file(GLOB pictures CONFIGURE_DEPENDS pictures/*.cc)
readonce_library(pictures SOURCES ${pictures} USES readonce::program ${READONCE_CAIRO_LIBRARY})
target_include_directories(readonce_pictures SYSTEM PUBLIC ${READONCE_CAIRO_HEADERS})

# GDAL and igraph are loaded when a file needs them, so only their headers are used here.
# readonce_lazy(NAME) defines READONCE_<NAME>_SONAME for the target lazy_<NAME>.
function(readonce_lazy name)
  string(TOUPPER ${name} upper)
  pkg_check_modules(${name} REQUIRED ${name})
  find_library(READONCE_${upper}_LIBRARY ${name} HINTS ${${name}_LIBRARY_DIRS} REQUIRED)
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${READONCE_${upper}_LIBRARY} OUTPUT_VARIABLE facts COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCH "SONAME +([^\n]+)" soname "${facts}")
  set(READONCE_${upper}_SONAME ${CMAKE_MATCH_1} CACHE INTERNAL "")
  add_library(lazy_${name} INTERFACE)
  target_include_directories(lazy_${name} SYSTEM INTERFACE ${${name}_INCLUDE_DIRS})
  target_compile_definitions(lazy_${name} INTERFACE READONCE_${upper}_SONAME="${CMAKE_MATCH_1}")
  target_link_libraries(lazy_${name} INTERFACE ${CMAKE_DL_LIBS})
endfunction()
readonce_lazy(gdal)
readonce_lazy(igraph)

find_package(Iconv REQUIRED)
file(GLOB readers CONFIGURE_DEPENDS readers/*.cc readers/*/*.cc)
readonce_library(readers SOURCES ${readers}
  USES readonce::program absl::flat_hash_map Iconv::Iconv lazy_gdal lazy_igraph)

file(GLOB output CONFIGURE_DEPENDS output/*.cc)
readonce_library(output SOURCES ${output} USES readonce::pictures readonce::readers readonce::client)

file(GLOB commands CONFIGURE_DEPENDS *.cc commands/*.cc flags/*.cc)
add_executable(readonce ${commands})
target_link_libraries(readonce PRIVATE readonce::output CLI11::CLI11)

# Which folder may include which. The build runs this file as a script, and fails at an include that
# goes against it. docs/architecture.md says what each layer is for.
#
#   cmake [-DROOT=TREE] -P layers.cmake
cmake_minimum_required(VERSION 3.25)
if(NOT ROOT)
  set(ROOT ${CMAKE_CURRENT_LIST_DIR})
endif()

# layer(FILES PREFIX...): the files that match may include only the project's headers whose paths
# begin with one of the prefixes.
function(layer pattern)
  if(pattern MATCHES "/$")
    file(GLOB_RECURSE files RELATIVE ${ROOT} ${ROOT}/${pattern}*.h ${ROOT}/${pattern}*.cc)
  else()
    file(GLOB files RELATIVE ${ROOT} ${ROOT}/${pattern}.h ${ROOT}/${pattern}.cc)
  endif()
  string(REGEX REPLACE "\\*$" "[^/]*\"" own ${pattern})
  string(JOIN "|" allowed ${own} ${ARGN})
  foreach(file IN LISTS files)
    file(STRINGS ${ROOT}/${file} includes REGEX "^#include \"(entropy|daemon|client|tests)/")
    list(FILTER includes EXCLUDE REGEX "\"(${allowed})")
    foreach(include IN LISTS includes)
      message(SEND_ERROR "${file} may not ${include}: see layers.cmake")
    endforeach()
  endforeach()
endfunction()

layer(entropy/)
layer(daemon/versions/)
layer(daemon/shapes/)
layer(daemon/cftp/ entropy/)
layer(daemon/models/ entropy/ daemon/cftp/ daemon/shapes/)
layer(daemon/catalog/ entropy/ daemon/cftp/ daemon/shapes/ daemon/models/ daemon/versions/)
layer(daemon/workers/ entropy/ daemon/cftp/ daemon/catalog/ daemon/versions/)
layer(daemon/library/ entropy/ daemon/catalog/ daemon/workers/ daemon/versions/)

# A program samples only through the library. It also shares the library's errors.
set(door entropy/ daemon/library/ daemon/catalog/failure.h daemon/versions/)
layer(daemon/program/ ${door})
# The service holds the subscriptions and limits that the library's Host hands out.
layer(daemon/service/ ${door} daemon/program/ daemon/workers/)
layer(client/* daemon/catalog/failure.h daemon/catalog/packing.h entropy/status_macros.h)

# The command line reads files by the rules for inputs that Python and R get through the C API.
set(cli ${door} daemon/program/ daemon/catalog/input_rules/ daemon/shapes/ client/client.h client/cli/readable_text.h)
layer(client/cli/readers/ ${cli})
layer(client/cli/pictures/ ${cli} client/cli/readers/maps/map_data.h)
layer(client/cli/output/ ${cli} client/cli/readers/ client/cli/pictures/)
layer(client/cli/flags/ ${cli} client/cli/readers/ client/cli/backend.h)
layer(client/cli/commands/ ${cli} client/cli/)
layer(client/cli/* ${cli} client/cli/commands/)

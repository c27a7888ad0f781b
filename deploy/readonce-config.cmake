# find_package(readonce) gives each part whose dependencies are there. With
# COMPONENTS it looks for those parts alone, and insists on them.
#
#   Part     Targets                                     Needs
#   c        readonce::readonce                          Nothing
#   library  readonce::library, readonce::messages       Abseil, Protobuf
#   cftp     readonce::cftp, readonce::entropy           Abseil, Boost, OpenSSL
#   client   readonce::client, readonce::stubs           Abseil, Protobuf, gRPC
set(_readonce_library_needs "absl CONFIG" "Protobuf @READONCE_PROTOBUF_MODE@")
set(_readonce_cftp_needs "Threads" "absl CONFIG" "OpenSSL 3" "Boost 1.74 CONFIG")
set(_readonce_client_needs ${_readonce_library_needs} "gRPC CONFIG")

set(_readonce_wanted ${readonce_FIND_COMPONENTS})
if(NOT _readonce_wanted AND CMAKE_CXX_COMPILER_LOADED)
  set(_readonce_wanted library cftp client)
elseif("client" IN_LIST _readonce_wanted)
  list(PREPEND _readonce_wanted library)
endif()

foreach(_readonce_part c ${_readonce_wanted})
  set(_readonce_file ${CMAKE_CURRENT_LIST_DIR}/readonce-${_readonce_part}.cmake)
  set(_readonce_missing "")
  if(NOT EXISTS ${_readonce_file})
    set(_readonce_missing "an installation that has it")
  endif()
  foreach(_readonce_need IN LISTS _readonce_${_readonce_part}_needs)
    separate_arguments(_readonce_need)
    list(GET _readonce_need 0 _readonce_name)
    find_package(${_readonce_need} QUIET)
    if(NOT ${_readonce_name}_FOUND)
      set(_readonce_missing ${_readonce_name})
    endif()
  endforeach()

  if(NOT _readonce_missing)
    include(${_readonce_file})
    set(readonce_${_readonce_part}_FOUND TRUE)
  elseif(readonce_FIND_REQUIRED_${_readonce_part})
    set(readonce_FOUND FALSE)
    set(readonce_NOT_FOUND_MESSAGE "readonce's part '${_readonce_part}' needs ${_readonce_missing}")
  elseif(NOT readonce_FIND_QUIETLY)
    message(STATUS "readonce: leaving out '${_readonce_part}', which needs ${_readonce_missing}")
  endif()
endforeach()

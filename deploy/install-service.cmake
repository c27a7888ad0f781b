# Runs at installation, when the prefix is final. The unit must name the very
# configuration that is installed.
function(readonce_install_service source binaries configurations)
  set(prefix "${CMAKE_INSTALL_PREFIX}/")
  cmake_path(ABSOLUTE_PATH prefix NORMALIZE)
  cmake_path(APPEND daemon "${prefix}" "${binaries}" readonced)
  cmake_path(APPEND folder "${prefix}" "${configurations}" readonce)
  set(units "${prefix}lib/systemd/system")
  if(folder STREQUAL /usr/etc/readonce)
    set(folder /etc/readonce)
  endif()
  set(configuration "${folder}/readonced.textproto")

  # An operator's own configuration is never overwritten.
  if(NOT EXISTS "$ENV{DESTDIR}${configuration}")
    file(INSTALL "${source}/readonced.textproto" DESTINATION "${folder}")
  endif()
  file(INSTALL "${source}/systemd/readonced.service.in" DESTINATION "${units}" RENAME readonced.service)
  set(unit "$ENV{DESTDIR}${units}/readonced.service")
  configure_file("${source}/systemd/readonced.service.in" "${unit}" @ONLY)
  set(CMAKE_INSTALL_MANIFEST_FILES "${CMAKE_INSTALL_MANIFEST_FILES}" PARENT_SCOPE)
endfunction()

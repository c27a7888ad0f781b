# What `cmake --install` and the Debian package hold.
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME development)
set(headers ${CMAKE_INSTALL_INCLUDEDIR}/readonce)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/readonce)

# readonce_export(PART TARGET...) makes one of the parts that readonce-config.cmake loads.
function(readonce_export part)
  install(TARGETS ${ARGN} EXPORT ${part} INCLUDES DESTINATION ${headers})
  install(EXPORT ${part} FILE readonce-${part}.cmake NAMESPACE readonce:: DESTINATION ${package})
endfunction()

readonce_export(c readonce_shared)
readonce_export(library readonce_library readonce_shared_messages)
readonce_export(cftp readonce_entropy readonce_cftp)
# For a program that is linked by hand, and not to libreadonce.so.
install(TARGETS readonce_messages)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(readonce-config-version.cmake COMPATIBILITY AnyNewerVersion)
file(RELATIVE_PATH include_from_pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(readonce.pc.in readonce.pc @ONLY)
configure_file(readonce-config.cmake readonce-config.cmake @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/readonce-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/readonce-config-version.cmake
        DESTINATION ${package})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/readonce.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES ../daemon/library/readonce.h TYPE INCLUDE)
install(DIRECTORY ${PROJECT_BINARY_DIR}/proto/readonce DESTINATION ${headers} FILES_MATCHING PATTERN *.h)
function(readonce_headers folder)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/${folder}/)
  install(FILES ${ARGN} DESTINATION ${headers}/${folder})
endfunction()
include(headers.cmake)

if(NOT READONCE_PROGRAMS)
  return()
endif()
readonce_export(client readonce_stubs readonce_client)
install(FILES ../client/client.h DESTINATION ${headers}/client)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME runtime)
install(TARGETS readonce readonced)
install(SCRIPT install-service.cmake)
install(CODE "readonce_install_service([[${CMAKE_CURRENT_SOURCE_DIR}]] [[${CMAKE_INSTALL_BINDIR}]] [[${CMAKE_INSTALL_SYSCONFDIR}]])")
install(FILES systemd/readonced.socket DESTINATION lib/systemd/system)
install(FILES systemd/readonce.conf DESTINATION lib/sysusers.d)
install(FILES systemd/60-readonce.rules DESTINATION lib/udev/rules.d)
# The man pages take their lists from the program's own tables.
foreach(page readonce.1 readonced.8)
  add_custom_command(OUTPUT ${page}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/man/fill ${CMAKE_CURRENT_SOURCE_DIR}/man/${page}.in ${page}
            ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:readonce>
    DEPENDS readonce man/fill man/${page}.in)
  string(REGEX MATCH ".$" section ${page})
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man${section})
endforeach()
add_custom_target(man ALL DEPENDS readonce.1 readonced.8)
install(FILES completion/readonce.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME readonce)
install(FILES completion/readonce.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME readonced)
install(DIRECTORY ../proto/readonce DESTINATION ${CMAKE_INSTALL_DATADIR}/readonce/proto)
install(DIRECTORY ../docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ../README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_COMPONENTS_ALL runtime)
set(CPACK_STRIP_FILES ON)
# Debian requires an address, and the project has none.
set(CPACK_PACKAGE_CONTACT "The readonce maintainers <readonce@readonce.invalid>" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "exact samples from hardware entropy")
set(CPACK_DEBIAN_RUNTIME_DESCRIPTION
    "A daemon and a command line that draw exact, independent samples of point
processes, spin systems and other models by read-once coupling from the past.")
set(CPACK_DEBIAN_RUNTIME_PACKAGE_NAME readonce)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core, init-system-helpers (>= 1.52), systemd | systemd-sysusers")
# The command line loads these when a file needs them. The container goes without.
# Debian names a library's package after its soname. Ubuntu 24.04 adds t64 to some.
string(REGEX REPLACE "([a-z]+)\\.so\\.([0-9]+)" "\\1\\2 | \\1\\2t64" CPACK_DEBIAN_PACKAGE_RECOMMENDS
       "${READONCE_GDAL_SONAME}, ${READONCE_IGRAPH_SONAME}")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA conffiles postinst postrm prerm)
list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/debian/)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_SOURCE_DIR}/debian/finish.cmake)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)

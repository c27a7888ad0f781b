# What Debian's policy asks of the tree that is about to be packed.
set(share ${CPACK_TEMPORARY_INSTALL_DIRECTORY}/runtime/usr/share)
string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${share}/doc/readonce/changelog
"readonce (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Version ${CPACK_PACKAGE_VERSION}. The repository's history has the changes.

 -- ${CPACK_PACKAGE_CONTACT}  ${date}
")
file(GLOB pages ${share}/man/man?/*)
execute_process(COMMAND gzip -9n ${share}/doc/readonce/changelog ${pages} COMMAND_ERROR_IS_FATAL ANY)

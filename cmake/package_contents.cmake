# Run by CPack on the staged files, just before it packs them.
if(CPACK_FINFLOW_NATIVE)
  message(FATAL_ERROR "This build is tuned for one CPU, and its package would crash on others. "
                      "Run ./package.sh, or configure with -DFINFLOW_NATIVE=OFF.")
endif()

# Debian's conventions.
set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)
execute_process(COMMAND gzip -9n ${share}/man/man1/finflow.1 COMMAND_ERROR_IS_FATAL ANY)
configure_file(${share}/doc/finflow/LICENSE ${share}/doc/finflow/copyright COPYONLY)

include(CMakePackageConfigHelpers)

# The installed files keep the paths of a site's libraries. They are linked with just those from the start:
# otherwise CMake pads the list with an empty entry, which makes the loader search the current folder.
set_target_properties(finflow finflow_api ${finflow_plugins} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON
                                                                        BUILD_WITH_INSTALL_RPATH ON)

install(TARGETS finflow)
install(TARGETS ${finflow_plugins} DESTINATION ${finflow_plugin_folder})
install(FILES ${PROJECT_BINARY_DIR}/finflow.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

install(FILES ${PROJECT_BINARY_DIR}/completion.bash RENAME finflow
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
set(zsh_folder site-functions)
if(CMAKE_INSTALL_PREFIX STREQUAL /usr AND EXISTS /etc/debian_version)
  set(zsh_folder vendor-completions)
endif()
install(FILES ${PROJECT_BINARY_DIR}/completion.zsh RENAME _finflow DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${zsh_folder})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/finflow)
install(TARGETS finflow_api EXPORT finflow INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES api/finflow.hpp TYPE INCLUDE)
install(EXPORT finflow NAMESPACE finflow:: FILE finflow-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(finflow-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/finflow-config.cmake ${PROJECT_BINARY_DIR}/finflow-config-version.cmake
        DESTINATION ${package_folder})

set(data_folder ${CMAKE_INSTALL_DATADIR}/finflow)
install(DIRECTORY cases DESTINATION ${data_folder} PATTERN out EXCLUDE)
install(DIRECTORY api/example/ DESTINATION ${data_folder}/library-example PATTERN build EXCLUDE)
install(PROGRAMS postproc/paraview/whole_coil.py DESTINATION ${data_folder})

install(FILES README.md CHANGELOG.md CITATION.cff CREDITS.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)
# The pages link to ../cases, as in the checkout.
file(RELATIVE_PATH cases_from_docs ${CMAKE_INSTALL_FULL_DOCDIR} ${CMAKE_INSTALL_FULL_DATADIR}/finflow/cases)
set(cases_link "\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_DOCDIR}/cases")
if(IS_ABSOLUTE ${CMAKE_INSTALL_DOCDIR})
  set(cases_link "\$ENV{DESTDIR}${CMAKE_INSTALL_DOCDIR}/cases")
endif()
install(CODE "file(CREATE_LINK \"${cases_from_docs}\" \"${cases_link}\" SYMBOLIC)")

finflow_library(finflow_base)
target_link_libraries(finflow_base PUBLIC nlohmann_json::nlohmann_json
                      PRIVATE tomlplusplus::tomlplusplus Boost::boost PkgConfig::LIBZIP EXPAT::EXPAT Iconv::Iconv)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS FINFLOW_VERSION="${PROJECT_VERSION}")
file(RELATIVE_PATH plugins_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/finflow)
set_source_files_properties(io/plugin_loader.cpp PROPERTIES COMPILE_DEFINITIONS
                                                            FINFLOW_PLUGINS_FROM_PROGRAM="${plugins_from_program}")

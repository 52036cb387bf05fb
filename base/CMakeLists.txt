finflow_library(finflow_base)
target_link_libraries(finflow_base PRIVATE tomlplusplus::tomlplusplus Boost::boost PkgConfig::LIBZIP EXPAT::EXPAT)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS FINFLOW_VERSION="${PROJECT_VERSION}")

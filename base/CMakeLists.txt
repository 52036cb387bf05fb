finflow_library(finflow_base)
target_link_libraries(finflow_base PUBLIC nlohmann_json::nlohmann_json
                      PRIVATE tomlplusplus::tomlplusplus Boost::boost PkgConfig::LIBZIP EXPAT::EXPAT Iconv::Iconv)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS FINFLOW_VERSION="${PROJECT_VERSION}")

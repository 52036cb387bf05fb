finflow_library(finflow_app)
target_link_libraries(finflow_app PUBLIC finflow_postproc PRIVATE tomlplusplus::tomlplusplus CLI11::CLI11
                                                                  Boost::boost)
target_link_libraries(finflow_app PUBLIC finflow_validation)
set_source_files_properties(cli/version.cpp PROPERTIES COMPILE_DEFINITIONS FINFLOW_VERSION="${PROJECT_VERSION}")

# commands/NAME.cpp defines NAME_command().
file(GLOB command_files CONFIGURE_DEPENDS commands/*.cpp)
foreach(file IN LISTS command_files)
  cmake_path(GET file STEM command)
  string(APPEND command_declarations "Command ${command}_command();\n")
  string(APPEND command_calls "${command}_command(), ")
endforeach()
configure_file(cli/all_commands.cpp.in all_commands.cpp @ONLY)
target_sources(finflow_app PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/all_commands.cpp)

add_executable(finflow main.cpp)
target_link_libraries(finflow PRIVATE finflow_app)

finflow_library(finflow_app)
target_link_libraries(finflow_app PUBLIC finflow_validation PRIVATE CLI11::CLI11)

# commands/NAME.cpp defines NAME_command().
file(GLOB command_files CONFIGURE_DEPENDS commands/*.cpp)
list(APPEND command_files validate)
foreach(file IN LISTS command_files)
  cmake_path(GET file STEM command)
  string(APPEND command_declarations "Command ${command}_command();\n")
  string(APPEND command_calls "${command}_command(), ")
endforeach()
configure_file(cli/all_commands.cpp.in all_commands.cpp @ONLY)
target_sources(finflow_app PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/all_commands.cpp)

add_executable(finflow main.cpp)
target_link_libraries(finflow PRIVATE finflow_app)

# The manual page is written from the same declarations as --help.
add_executable(finflow_manual manual/main.cpp)
target_link_libraries(finflow_manual PRIVATE finflow_app)
configure_file(manual/finflow.1.in finflow.1.in @ONLY)
add_custom_command(
  OUTPUT ${PROJECT_BINARY_DIR}/finflow.1
  COMMAND finflow_manual finflow.1.in ${PROJECT_BINARY_DIR}/finflow.1
  DEPENDS finflow_manual ${CMAKE_CURRENT_BINARY_DIR}/finflow.1.in
  VERBATIM)
add_custom_target(finflow_manual_page ALL DEPENDS ${PROJECT_BINARY_DIR}/finflow.1)

finflow_library(finflow_app)
target_link_libraries(finflow_app PUBLIC finflow_commands PRIVATE CLI11::CLI11)

add_executable(finflow main.cpp)
target_link_libraries(finflow PRIVATE finflow_validation)

# The manual page is written from the same declarations as --help.
add_executable(finflow_manual manual/main.cpp)
target_link_libraries(finflow_manual PRIVATE finflow_validation)
configure_file(manual/finflow.1.in finflow.1.in @ONLY)
add_custom_command(
  OUTPUT ${PROJECT_BINARY_DIR}/finflow.1
  COMMAND finflow_manual finflow.1.in ${PROJECT_BINARY_DIR}/finflow.1
  DEPENDS finflow_manual ${CMAKE_CURRENT_BINARY_DIR}/finflow.1.in
  VERBATIM)
foreach(shell bash zsh)
  add_custom_command(
    OUTPUT ${PROJECT_BINARY_DIR}/completion.${shell}
    COMMAND finflow completion ${shell} > ${PROJECT_BINARY_DIR}/completion.${shell}
    DEPENDS finflow
    VERBATIM)
endforeach()
add_custom_target(finflow_manual_page ALL DEPENDS ${PROJECT_BINARY_DIR}/finflow.1 ${PROJECT_BINARY_DIR}/completion.bash
                                                  ${PROJECT_BINARY_DIR}/completion.zsh)

finflow_library(finflow_solver)
finflow_optimise(finflow_solver)
target_link_libraries(finflow_solver PUBLIC finflow_mesh PRIVATE ${parallel_hdf5} Eigen3::Eigen)

add_library(finflow_petsc MODULE petsc/plugin.cpp)
target_link_libraries(finflow_petsc PRIVATE finflow_options PkgConfig::PETSC MPI::MPI_CXX)
set_target_properties(
  finflow_petsc
  PROPERTIES PREFIX ""
             LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
             CXX_VISIBILITY_PRESET hidden)
add_dependencies(finflow_solver finflow_petsc)
file(RELATIVE_PATH plugins_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/finflow)
target_compile_definitions(finflow_solver PRIVATE FINFLOW_PETSC_PLUGIN="${finflow_plugin_name}"
                                                  FINFLOW_PLUGINS_FROM_PROGRAM="${plugins_from_program}")

finflow_library(finflow_solver)
finflow_optimise(finflow_solver)
target_link_libraries(finflow_solver PUBLIC finflow_mesh PRIVATE ${parallel_hdf5} Eigen3::Eigen)

finflow_plugin(finflow_petsc petsc/plugin.cpp PkgConfig::PETSC MPI::MPI_CXX)
add_dependencies(finflow_solver finflow_petsc)

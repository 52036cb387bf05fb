finflow_library(finflow_mesh)
finflow_optimise(finflow_mesh)
target_link_libraries(finflow_mesh PUBLIC finflow_base MPI::MPI_CXX OpenMP::OpenMP_CXX Boost::boost)

finflow_library(finflow_postproc)
target_link_libraries(finflow_postproc PUBLIC finflow_solver finflow_correlations
                                       PRIVATE Eigen3::Eigen Boost::boost finflow_vtk)

finflow_library(finflow_correlations)
target_link_libraries(finflow_correlations PUBLIC finflow_mesh PRIVATE Eigen3::Eigen Boost::boost)

finflow_library(finflow_postproc)
target_link_libraries(finflow_postproc PUBLIC finflow_solver nlohmann_json::nlohmann_json
                                       PRIVATE Eigen3::Eigen Boost::boost)

finflow_library(finflow_correlations)
target_link_libraries(finflow_correlations PUBLIC finflow_mesh PRIVATE Eigen3::Eigen Boost::boost)
finflow_embed(finflow_correlations validation_record.inc ${CMAKE_CURRENT_SOURCE_DIR}/validation_record.json)

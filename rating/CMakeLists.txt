finflow_library(finflow_rating)
target_link_libraries(finflow_rating PUBLIC finflow_postproc Boost::boost PRIVATE PkgConfig::NLOPT)

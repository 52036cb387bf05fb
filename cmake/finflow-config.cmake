# For find_package(finflow). It defines the target finflow::finflow, and needs no other package.
include("${CMAKE_CURRENT_LIST_DIR}/finflow-targets.cmake")

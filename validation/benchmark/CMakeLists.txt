# Built on demand by run.py.
add_executable(finflow_kernels EXCLUDE_FROM_ALL kernels.cpp)
target_link_libraries(finflow_kernels PRIVATE finflow_validation)
finflow_optimise(finflow_kernels)

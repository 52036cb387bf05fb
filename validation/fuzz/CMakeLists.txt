# run.sh builds the fuzzers, with Clang. This target only lets the linter and editors see their sources.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(finflow_fuzz_sources OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(finflow_fuzz_sources PRIVATE finflow_options)

cmake_minimum_required(VERSION 3.20)
project(
  finflow
  VERSION 0.4.0
  DESCRIPTION "Conjugate CFD and rating of finned-tube heat exchangers"
  LANGUAGES C CXX)

option(FINFLOW_NATIVE "Tune for this CPU; turn off for packages and mixed clusters" ON)
option(FINFLOW_WERROR "Treat compiler warnings as errors" OFF)
option(FINFLOW_UNITY "Compile sources in batches: a quicker first build, slower small rebuilds" OFF)
option(FINFLOW_TESTS "Build the tests" ON)
option(FINFLOW_STEP "Read STEP files, if Open CASCADE is found" ON)
option(FINFLOW_PYTHON "Build the Python module, if Python's headers and pybind11 are found" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Only the numerical libraries repay more than this; see finflow_optimise.
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG")

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/sanitizers.cmake)
include(cmake/targets.cmake)

foreach(folder base mesh solver correlations postproc simulation rating input parallel report api validation/suite app
               python validation/benchmark)
  add_subdirectory(${folder})
endforeach()
if(FINFLOW_TESTS)
  enable_testing()
  add_subdirectory(validation)
  add_subdirectory(validation/fuzz)
endif()
include(cmake/install.cmake)
include(cmake/package.cmake)

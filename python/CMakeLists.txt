# The package is put together in python/ of the build folder. An interpreter cannot load sanitized code.
add_custom_target(finflow_python ALL)
if(NOT FINFLOW_PYTHON OR FINFLOW_SANITIZE)
  return()
elseif(NOT TARGET Python3::Module OR NOT pybind11_FOUND)
  message(NOTICE "The Python module is left out. It needs Python's headers and pybind11 (Debian: python3-dev, "
                 "pybind11-dev); Python3_EXECUTABLE and pybind11_ROOT say where they are.")
  return()
endif()

set(package ${CMAKE_CURRENT_BINARY_DIR}/finflow)

# The library is linked in, so the package is complete wherever it is copied.
Python3_add_library(finflow_core MODULE WITH_SOABI core.cpp)
target_link_libraries(finflow_core PRIVATE finflow_commands pybind11::headers)
target_link_options(finflow_core PRIVATE LINKER:--exclude-libs,ALL)
# It only passes arguments on, so optimising it would cost compile time for nothing.
target_compile_options(finflow_core PRIVATE $<$<CONFIG:Release>:-O0>)
set_target_properties(
  finflow_core
  PROPERTIES OUTPUT_NAME _core
             LIBRARY_OUTPUT_DIRECTORY ${package}
             CXX_VISIBILITY_PRESET hidden
             INSTALL_RPATH_USE_LINK_PATH ON
             BUILD_WITH_INSTALL_RPATH ON)
finflow_copy_plugins(finflow_core ${package})

file(GLOB sources CONFIGURE_DEPENDS finflow/*.py finflow/*.pyi finflow/py.typed)
add_custom_command(
  OUTPUT ${package}/__init__.py
  COMMAND ${CMAKE_COMMAND} -E make_directory ${package}
  COMMAND ${CMAKE_COMMAND} -E copy ${sources} ${package}
  DEPENDS ${sources}
  VERBATIM)
add_custom_target(finflow_python_sources DEPENDS ${package}/__init__.py)
add_dependencies(finflow_python finflow_core finflow_python_sources)

if(NOT DEFINED FINFLOW_PYTHON_DIR)
  set(FINFLOW_PYTHON_DIR lib/python3.${Python3_VERSION_MINOR}/site-packages)
  if(EXISTS /etc/debian_version AND CMAKE_INSTALL_PREFIX STREQUAL /usr)
    set(FINFLOW_PYTHON_DIR lib/python3/dist-packages)
  elseif(EXISTS /etc/debian_version AND CMAKE_INSTALL_PREFIX STREQUAL /usr/local)
    set(FINFLOW_PYTHON_DIR lib/python3.${Python3_VERSION_MINOR}/dist-packages)
  endif()
endif()
install(TARGETS finflow_core ${finflow_plugins} DESTINATION ${FINFLOW_PYTHON_DIR}/finflow)
install(FILES ${sources} DESTINATION ${FINFLOW_PYTHON_DIR}/finflow)

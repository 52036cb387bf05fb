add_library(finflow_options INTERFACE)
target_include_directories(finflow_options INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_options(finflow_options INTERFACE -Wall -Wextra -Wshadow $<$<BOOL:${FINFLOW_WERROR}>:-Werror>)
target_link_libraries(finflow_options INTERFACE fmt::fmt ${CMAKE_DL_LIBS})
# Every shared library that is loaded adds to the start-up time.
target_link_options(finflow_options INTERFACE LINKER:--as-needed)
# RPATH, unlike RUNPATH, also serves the libraries' own needs, as when one part of a site's VTK loads another.
target_link_options(finflow_options INTERFACE LINKER:--disable-new-dtags)

# The plug-ins, and their folder once installed: see base/io/plugin_loader.hpp.
set(finflow_plugins finflow_petsc)
if(TARGET finflow_opencascade)
  list(APPEND finflow_plugins finflow_step)
endif()
set(finflow_plugin_folder ${CMAKE_INSTALL_LIBDIR}/finflow)

# Most compile time goes into library headers, so FINFLOW_UNITY compiles each folder's sources as one unit.
function(finflow_unity target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${group}")
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FINFLOW_UNITY} UNITY_BUILD_MODE GROUP)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

# A static library of every source file in and below the calling folder, except the entry points.
function(finflow_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/(main|finflow|plugin)\\.cpp$")
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC finflow_options)
  # Fit for the shared library too. With hidden names, that costs no inlining.
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
  finflow_unity(${name})
endfunction()

# Full optimisation, for the libraries that hold the stencil kernels.
function(finflow_optimise name)
  target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O3> -fno-math-errno -fno-trapping-math
                                         -ffp-contract=fast)
  if(FINFLOW_NATIVE)
    target_compile_options(${name} PRIVATE -march=native)
    if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64")
      target_compile_options(${name} PRIVATE -mprefer-vector-width=512)
    endif()
  endif()
endfunction()

# finflow_plugin(NAME SOURCE LIBRARY...)
function(finflow_plugin name source)
  add_library(${name} MODULE ${source})
  target_link_libraries(${name} PRIVATE finflow_options ${ARGN})
  set_target_properties(
    ${name}
    PROPERTIES PREFIX ""
               LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
               CXX_VISIBILITY_PRESET hidden)
endfunction()

# Puts copies of the plug-ins beside a library or module that is built in a folder of its own.
function(finflow_copy_plugins target folder)
  foreach(plugin IN LISTS finflow_plugins)
    set(copy ${folder}/${plugin}.so)
    add_custom_command(
      OUTPUT ${copy}
      COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:${plugin}> ${copy}
      DEPENDS ${plugin}
      VERBATIM)
    add_custom_target(${target}_${plugin} DEPENDS ${copy})
    add_dependencies(${target} ${target}_${plugin})
  endforeach()
endfunction()

# Joins text files into one string literal, which the target's sources include by this name.
function(finflow_embed target name)
  set(literal ${CMAKE_CURRENT_BINARY_DIR}/${name})
  add_custom_command(
    OUTPUT ${literal}
    COMMAND ${CMAKE_COMMAND} -E echo_append "R\"embedded(" > ${literal}
    COMMAND ${CMAKE_COMMAND} -E cat ${ARGN} >> ${literal}
    COMMAND ${CMAKE_COMMAND} -E echo ")embedded\"" >> ${literal}
    DEPENDS ${ARGN}
    VERBATIM)
  target_sources(${target} PRIVATE ${literal})
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endfunction()

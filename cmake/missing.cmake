# Libraries that were not found are gathered, so that one run of CMake names them all.

# Asks bootstrap.sh for Debian's packages of something that the build can do without.
function(finflow_wanted)
  set_property(GLOBAL APPEND PROPERTY finflow_packages ${ARGN})
endfunction()

# Records a library, with Debian's package for it and what to do anywhere else.
function(finflow_missing name package advice)
  finflow_wanted(${package})
  set_property(GLOBAL APPEND_STRING PROPERTY finflow_missing "  ${name} (Debian: ${package})\n      ${advice}\n")
endfunction()

# finflow_find(NAME DEBIAN_PACKAGE CMAKE_PACKAGE [ARGUMENT...]), for a library that CMake finds by its prefix.
macro(finflow_find name package cmake_package)
  find_package(${cmake_package} QUIET ${ARGN})
  if(NOT ${cmake_package}_FOUND)
    finflow_missing("${name}" ${package} "Add its prefix to CMAKE_PREFIX_PATH, or set ${cmake_package}_ROOT to it.")
  endif()
endmacro()

# Likewise for one that pkg-config finds, as the target PkgConfig::PREFIX.
macro(finflow_find_pc name package prefix module)
  pkg_check_modules(${prefix} QUIET IMPORTED_TARGET ${module})
  if(NOT ${prefix}_FOUND)
    finflow_missing(${name} ${package} "Add its prefix to CMAKE_PREFIX_PATH, or the folder of ${module}.pc to PKG_CONFIG_PATH.")
  endif()
endmacro()

# Records a library that was found in a version which lacks something that finflow uses.
function(finflow_require_version name package found least)
  if(found AND found VERSION_LESS least)
    finflow_missing("${name} ${least} or later" ${package} "The one found is version ${found}.")
  endif()
endfunction()

function(finflow_stop_if_missing)
  get_property(packages GLOBAL PROPERTY finflow_packages)
  # Debian's libraries do not suit conda's compiler.
  if(NOT finflow_in_conda)
    list(REMOVE_DUPLICATES packages)
    list(JOIN packages " " packages)
    file(WRITE ${PROJECT_BINARY_DIR}/missing-packages "${packages}")
  endif()
  get_property(missing GLOBAL PROPERTY finflow_missing)
  if(missing)
    message(FATAL_ERROR "finflow needs these, and did not find them:\n${missing}"
                        "Without root rights, environment.yml gets them all from conda-forge. "
                        "docs/start/install.md has examples.")
  endif()
endfunction()

# All that builds and tests finflow without root rights: see docs/start/install.md.
name: finflow
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - cxx-compiler
  - binutils
  - cmake
  - ninja
  - pkg-config
  - openmpi
  - petsc=*=real*
  - hdf5=*=mpi_openmpi*
  - vtk
  - occt
  - eigen
  - libboost-headers
  - nlopt
  - fmt
  - tomlplusplus
  - nlohmann_json
  - cli11
  - libzip
  - expat
  - zlib # for the CMake files of HDF5 and VTK
  # The Python module
  - python
  - pybind11
  - pip
  - numpy
  # The tests
  - gtest
  - gmock
  - rapidcheck
  - python-gmsh
  - openpyxl
  - xlsxwriter
  - zsh

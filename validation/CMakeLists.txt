file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(finflow_test_support STATIC ${support_sources})
target_link_libraries(finflow_test_support PUBLIC finflow_options GTest::gmock rapidcheck
                                                  nlohmann_json::nlohmann_json)
target_compile_definitions(
  finflow_test_support PRIVATE FINFLOW_PROGRAM="$<TARGET_FILE:finflow>" FINFLOW_MPIEXEC="${MPIEXEC_EXECUTABLE}"
                               FINFLOW_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# unit/NAME/**/*_test.cpp becomes the program NAME_tests. Tests that run finflow need that built too.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/unit unit/*_test.cpp)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE test_folders)
list(REMOVE_DUPLICATES test_folders)
foreach(folder IN LISTS test_folders)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS unit/${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  finflow_unity(${folder}_tests)
  # The numerical tests need not wait for the layers above them.
  if(folder MATCHES "^(mesh|solver)$")
    set(tested finflow_${folder})
  elseif(folder MATCHES "^(faults|io|properties|table)$")
    set(tested finflow_base)
  elseif(folder STREQUAL "library")
    set(tested finflow::finflow MPI::MPI_CXX)
  else()
    set(tested finflow_validation)
  endif()
  target_link_libraries(${folder}_tests PRIVATE ${tested} finflow_test_support GTest::gtest_main)
  target_compile_options(${folder}_tests PRIVATE $<$<CONFIG:Release>:-O0>)
  add_test(NAME ${folder} COMMAND ${folder}_tests)
  set_tests_properties(${folder} PROPERTIES TIMEOUT 900 ENVIRONMENT "OMP_NUM_THREADS=1;RC_PARAMS=seed=1")
endforeach()

# These read the program's files back through the libraries that its users have.
target_link_libraries(run_tests PRIVATE finflow_vtk)
target_link_libraries(checkpoint_tests PRIVATE ${parallel_hdf5})

add_executable(task_farm cluster/task_farm.cpp)
target_link_libraries(task_farm PRIVATE MPI::MPI_CXX)
target_compile_definitions(cluster_tests PRIVATE TASK_FARM="$<TARGET_FILE:task_farm>")
add_dependencies(cluster_tests task_farm)

add_library(inject_faults MODULE faults/inject.cpp)
target_link_libraries(inject_faults PRIVATE MPI::MPI_CXX ${CMAKE_DL_LIBS})
target_compile_features(inject_faults PRIVATE cxx_std_20)
target_compile_definitions(faults_tests PRIVATE FAULT_LIBRARY="$<TARGET_FILE:inject_faults>")
add_dependencies(faults_tests inject_faults)

add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/installed_tree.sh ${CMAKE_COMMAND}
                              ${PROJECT_BINARY_DIR} ${CMAKE_INSTALL_BINDIR} ${CMAKE_INSTALL_DATAROOTDIR})
set_tests_properties(
  install PROPERTIES TIMEOUT 900 ENVIRONMENT
                     "OMP_NUM_THREADS=1;CXX=${CMAKE_CXX_COMPILER};CMAKE_GENERATOR=${CMAKE_GENERATOR}")
if(FINFLOW_SANITIZE)
  # A program that loads a sanitized library must itself start the sanitizer.
  set_property(TEST install APPEND PROPERTY ENVIRONMENT LDFLAGS=-fsanitize=address)
endif()

add_test(NAME run_script COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/stale_program.sh)
add_test(NAME packages COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/missing_packages.sh)
add_test(NAME manual COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/manual/check_manual.py)
add_test(NAME messages COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/manual/check_messages.py)
if(TARGET finflow_step)
  add_test(NAME drawn_fins COMMAND Python3::Interpreter -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}/cad)
  set_tests_properties(drawn_fins PROPERTIES TIMEOUT 900 ENVIRONMENT "OMP_NUM_THREADS=1;FINFLOW=$<TARGET_FILE:finflow>")
endif()
add_test(NAME record COMMAND Python3::Interpreter -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}/record)

if(TARGET finflow_core)
  add_test(NAME python COMMAND Python3::Interpreter -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}/python)
  set_tests_properties(
    python PROPERTIES TIMEOUT 900 RUN_SERIAL ON ENVIRONMENT
                      "OMP_NUM_THREADS=1;PYTHONPATH=${PROJECT_BINARY_DIR}/python;FINFLOW_BUILD=${PROJECT_BINARY_DIR}")
endif()

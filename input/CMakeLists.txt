finflow_library(finflow_input)
target_link_libraries(finflow_input PUBLIC finflow_simulation finflow_rating PRIVATE Boost::boost finflow_vtk)

# The catalogue's own correlation is compiled in.
finflow_embed(finflow_input large_tubes.inc ${PROJECT_SOURCE_DIR}/cases/large-tubes/correlation.json)

if(TARGET finflow_opencascade)
  finflow_plugin(finflow_step cad/plugin.cpp finflow_opencascade)
  add_dependencies(finflow_input finflow_step)
endif()
set_source_files_properties(cad/step_file.cpp PROPERTIES COMPILE_DEFINITIONS
                                                         FINFLOW_READS_STEP=$<TARGET_EXISTS:finflow_step>)

finflow_library(finflow_input)
target_link_libraries(finflow_input PUBLIC finflow_simulation finflow_rating PRIVATE Boost::boost finflow_vtk)

# The catalogue's own correlation is compiled in.
finflow_embed(finflow_input large_tubes.inc ${PROJECT_SOURCE_DIR}/cases/large-tubes/correlation.json)

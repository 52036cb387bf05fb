finflow_library(finflow_report)
target_link_libraries(finflow_report PUBLIC finflow_input finflow_parallel PRIVATE tomlplusplus::tomlplusplus Boost::boost)

file(GLOB messages CONFIGURE_DEPENDS messages/*.toml)
finflow_embed(finflow_report messages.inc ${messages})
finflow_embed(finflow_report style.inc ${CMAKE_CURRENT_SOURCE_DIR}/page/style.css)

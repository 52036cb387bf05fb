finflow_library(finflow_commands)
target_link_libraries(finflow_commands PUBLIC finflow_report PRIVATE Boost::boost)

# What `finflow init` writes is compiled in, so the program needs no file beside it.
function(finflow_template kind command is_example file)
  file(READ ${file} text)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  set(init_templates "${init_templates}\n{\"${kind}\", \"${command}\", ${is_example}, R\"toml(${text})toml\"}," PARENT_SCOPE)
endfunction()
finflow_template(case run false init/case.toml)
finflow_template(study sweep false init/study.toml)
finflow_template(coil rate false init/coil.toml)
finflow_template(plain run false init/case.toml)
foreach(kind wavy louver slit winglet serrated flat-tubes elliptical-tubes straight offset-strip wavy-flat-tubes louver-flat-tubes)
  finflow_template(${kind} run true ../cases/surfaces/${kind}.toml)
endforeach()
finflow_template(annular run true ../cases/surfaces/annular-bank.toml)
finflow_template(stl run true ../cases/cad/dimpled-fin.toml)
file(READ ../cases/cad/dimpled-fin.stl example_fin_stl HEX)
string(REGEX REPLACE "(..)" "\\\\x\\1" example_fin_stl "${example_fin_stl}")
configure_file(init/templates.hpp.in templates.hpp @ONLY)
target_include_directories(finflow_commands PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

# libfinflow. Everything below finflow.hpp is linked in and hidden, so callers need no other header or flag.
add_library(finflow_api SHARED finflow.cpp $<TARGET_OBJECTS:finflow_commands>)
add_library(finflow::finflow ALIAS finflow_api)
target_link_libraries(finflow_api PRIVATE finflow_commands)
target_include_directories(finflow_api INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_compile_features(finflow_api INTERFACE cxx_std_11)
target_link_options(finflow_api PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
# Its own needs are met at run time, through its RPATH. A caller's linker would not find them all.
target_link_options(finflow_api INTERFACE LINKER:--allow-shlib-undefined)
set_target_properties(
  finflow_api
  PROPERTIES OUTPUT_NAME finflow
             CXX_VISIBILITY_PRESET hidden
             EXPORT_NAME finflow
             VERSION ${PROJECT_VERSION}
             SOVERSION 0
             LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
finflow_copy_plugins(finflow_api ${CMAKE_CURRENT_BINARY_DIR})

# The example is a project of its own, which the install test builds. This target lets the linter see it.
add_library(finflow_example OBJECT EXCLUDE_FROM_ALL example/main.cpp)
target_link_libraries(finflow_example PRIVATE finflow::finflow)

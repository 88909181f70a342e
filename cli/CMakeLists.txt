find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(zoe ${sources})
zoe_configure(zoe)
zoe_join_sources(zoe)
zoe_optimise_lightly(zoe)
target_link_libraries(zoe PRIVATE zoe_lab zoe_textbook zoe_motion CLI11::CLI11 nlohmann_json::nlohmann_json)
file(RELATIVE_PATH plugins_from_programs /${CMAKE_INSTALL_BINDIR} /${zoe_plugin_folder})
target_compile_definitions(zoe PRIVATE ZOE_PLUGINS_FROM_PROGRAMS="${plugins_from_programs}")
set_target_properties(zoe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# CLI11 is slow to optimise and runs once.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
set_source_files_properties(commands.cpp PROPERTIES COMPILE_DEFINITIONS ZOE_VERSION="${PROJECT_VERSION}")

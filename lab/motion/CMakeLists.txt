zoe_add_library(zoe_motion)
target_link_libraries(zoe_motion PUBLIC zoe_textbook)
zoe_optimise_lightly(zoe_motion)
zoe_join_sources(zoe_motion)
# The searches are timed, and share inline functions with the encoder's.
set_source_files_properties(frame_pair.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

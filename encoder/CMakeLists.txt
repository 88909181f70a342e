zoe_add_library(zoe_encoder decide lookahead search)
target_link_libraries(zoe_encoder PUBLIC zoe_common)
zoe_join_sources(zoe_encoder)

zoe_add_library(zoe_encoder setup search lookahead rate decide decide/filter decide/gates decide/inter decide/intra
  decide/residual)
target_link_libraries(zoe_encoder PUBLIC zoe_common)
zoe_join_sources(zoe_encoder)

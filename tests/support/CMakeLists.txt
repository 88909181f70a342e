zoe_add_library(zoe_test_support)
zoe_join_sources(zoe_test_support)
target_link_libraries(zoe_test_support PUBLIC zoe_encoder zoe_decoder fmt::fmt)
target_compile_definitions(zoe_test_support PRIVATE
  ZOE_SOURCE_DIR="${PROJECT_SOURCE_DIR}" ZOE_BINARY_DIR="${PROJECT_BINARY_DIR}")

zoe_add_library(zoe_media)
target_link_libraries(zoe_media PUBLIC zoe_common PRIVATE fmt::fmt)

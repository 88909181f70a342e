find_package(ZLIB REQUIRED)

zoe_add_library(zoe_textbook coders predictors lossy vq study)
target_link_libraries(zoe_textbook PUBLIC zoe_lab PRIVATE OpenMP::OpenMP_CXX ZLIB::ZLIB)
# The files are many and small, so most of their compile time would go on the same headers. Names that are private to
# a file must therefore be unique within this folder.
set_target_properties(zoe_textbook PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 36)

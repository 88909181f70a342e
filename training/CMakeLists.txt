# Not built by default; see docs/training.md.
find_package(OpenMP REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(zoe_train EXCLUDE_FROM_ALL ${sources})
zoe_configure(zoe_train)
target_link_libraries(zoe_train PRIVATE zoe_encoder zoe_decoder zoe_media fmt::fmt OpenMP::OpenMP_CXX)

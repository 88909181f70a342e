find_package(OpenMP REQUIRED)
find_package(Threads REQUIRED)

zoe_add_library(zoe_common dsp dsp/scalar entropy filter predict residual stream syntax)
target_link_libraries(zoe_common PRIVATE OpenMP::OpenMP_CXX Threads::Threads)

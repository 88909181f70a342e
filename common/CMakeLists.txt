find_package(OpenMP REQUIRED)
find_package(Threads REQUIRED)

zoe_add_library(zoe_common entropy filter predict residual stream syntax)
set_source_files_properties(cpu.cpp PROPERTIES HEADER_FILE_ONLY ON)  # It is built with the kernels.
target_link_libraries(zoe_common PUBLIC zoe_kernels PRIVATE OpenMP::OpenMP_CXX Threads::Threads)
zoe_join_sources(zoe_common)

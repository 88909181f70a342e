zoe_add_library(zoe_common entropy filter grain predict residual stream syntax)
set_source_files_properties(cpu.cpp PROPERTIES HEADER_FILE_ONLY ON)  # It is built with the kernels.
target_link_libraries(zoe_common PUBLIC zoe_kernels)
zoe_join_sources(zoe_common)

if(CMAKE_SYSTEM_PROCESSOR STREQUAL wasm32)  # There web/wasm/ stands in for the system.
  set_source_files_properties(platform.cpp PROPERTIES HEADER_FILE_ONLY ON)
  target_include_directories(zoe_common PUBLIC ${PROJECT_SOURCE_DIR}/web/wasm/one_thread)
  target_compile_options(zoe_common PRIVATE -Wno-source-uses-openmp)
else()
  find_package(OpenMP REQUIRED)
  find_package(Threads REQUIRED)
  target_link_libraries(zoe_common PRIVATE OpenMP::OpenMP_CXX Threads::Threads)
endif()

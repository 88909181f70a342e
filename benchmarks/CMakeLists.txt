# None of these is built by default; see docs/performance.md and docs/kernels.md.
add_executable(zoe_full_search EXCLUDE_FROM_ALL full_search.cpp)
add_executable(zoe_scaling EXCLUDE_FROM_ALL scaling.cpp schedule_replay.cpp)
add_executable(zoe_rate_replay EXCLUDE_FROM_ALL rate_replay.cpp)
foreach(target zoe_full_search zoe_scaling zoe_rate_replay)
  zoe_configure(${target})
  target_link_libraries(${target} PRIVATE zoe_encoder zoe_decoder zoe_media zoe_metrics fmt::fmt)
endforeach()

find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  message(STATUS "Google Benchmark was not found, so there is no zoe_benchmarks target")
  return()
endif()

set(shared ${PROJECT_SOURCE_DIR}/tests/common/dsp)
add_executable(zoe_benchmarks EXCLUDE_FROM_ALL kernels.cpp ${shared}/rig.cpp ${shared}/workloads.cpp)
zoe_configure(zoe_benchmarks)
target_link_libraries(zoe_benchmarks PRIVATE zoe_common benchmark::benchmark)

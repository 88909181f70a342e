find_package(OpenMP REQUIRED)
find_package(Threads REQUIRED)

zoe_add_library(zoe_common dsp dsp/scalar entropy filter predict residual stream syntax)
target_link_libraries(zoe_common PRIVATE OpenMP::OpenMP_CXX Threads::Threads)
zoe_join_sources(zoe_common)

# Compiles the vector kernels for one CPU level. Only these objects may use its instructions, so they are optimised in
# every build type: an inline function left out of line could be picked by the linker for all callers.
function(zoe_add_cpu_level level)
  file(GLOB sources CONFIGURE_DEPENDS dsp/vector/*.cpp)
  add_library(zoe_${level} OBJECT ${sources})
  zoe_configure(zoe_${level})
  target_compile_definitions(zoe_${level} PRIVATE ZOE_LEVEL=${level})
  target_compile_options(zoe_${level} PRIVATE ${ARGN} -O2 -fwrapv -fno-tree-vectorize)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # Keeps arrays of vectors in registers, and sums in the order in which they are written.
    target_compile_options(zoe_${level} PRIVATE --param=sra-max-scalarization-size-Ospeed=2048 -fno-tree-reassoc)
  endif()
  # Memory is still checked. The checks that are dropped stop lambdas from melting away, and take minutes to compile.
  set(lighter_checks -fno-sanitize=undefined -fsanitize=shift,integer-divide-by-zero -fno-sanitize-address-use-after-scope)
  target_compile_options(zoe_${level} PRIVATE "$<$<CONFIG:Sanitize>:${lighter_checks}>")
  target_sources(zoe_common PRIVATE $<TARGET_OBJECTS:zoe_${level}>)
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  zoe_add_cpu_level(avx2 -mavx2 -mbmi2)
  zoe_add_cpu_level(avx512 -mbmi2 -mavx512f -mavx512bw -mavx512vl -mavx512dq -mavx512vbmi -mavx512vnni)
  target_compile_definitions(zoe_common PRIVATE ZOE_X86_KERNELS)
endif()

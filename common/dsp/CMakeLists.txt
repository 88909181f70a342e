# The kernels need no other library, so they can be built and checked alone.
zoe_add_library(zoe_kernels scalar)
target_sources(zoe_kernels PRIVATE ../cpu.cpp)
zoe_join_sources(zoe_kernels)

# Compiles the vector kernels for one CPU level, whose widest vector has `bytes`. Only these objects may use its
# instructions, so they are optimised in every build type: an inline function left out of line could be picked by the
# linker for all callers.
function(zoe_add_cpu_level level bytes)
  file(GLOB sources CONFIGURE_DEPENDS vector/*.cpp)
  add_library(zoe_${level} OBJECT ${sources})
  zoe_configure(zoe_${level})
  target_compile_definitions(zoe_${level} PRIVATE ZOE_LEVEL=${level} ZOE_VECTOR_BYTES=${bytes})
  target_compile_options(zoe_${level} PRIVATE ${ARGN} -O2 -fwrapv -fno-tree-vectorize)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # Keeps arrays of vectors in registers, and sums in the order in which they are written.
    target_compile_options(zoe_${level} PRIVATE --param=sra-max-scalarization-size-Ospeed=2048 -fno-tree-reassoc)
  endif()
  # Memory is still checked. The checks that are dropped stop lambdas from melting away, and take minutes to compile.
  set(lighter_checks -fno-sanitize=undefined -fsanitize=shift,integer-divide-by-zero -fno-sanitize-address-use-after-scope)
  target_compile_options(zoe_${level} PRIVATE "$<$<CONFIG:Sanitize>:${lighter_checks}>")
  target_sources(zoe_kernels PRIVATE $<TARGET_OBJECTS:zoe_${level}>)
  set_property(GLOBAL APPEND PROPERTY ZOE_VECTOR_LEVELS ${level})
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  zoe_add_cpu_level(sse4 16 -msse4.1)
  zoe_add_cpu_level(avx2 32 -mavx2 -mbmi2)
  zoe_add_cpu_level(avx512 64 -mbmi2 -mavx512f -mavx512bw -mavx512vl -mavx512dq -mavx512vbmi -mavx512vnni)
  target_compile_definitions(zoe_kernels PRIVATE ZOE_X86_KERNELS)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64|ARM64)$" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  zoe_add_cpu_level(neon 16)
  target_compile_definitions(zoe_kernels PRIVATE ZOE_NEON_KERNELS)
elseif(CMAKE_SYSTEM_PROCESSOR STREQUAL wasm32)
  zoe_add_cpu_level(wasm 16 -msimd128)
  target_compile_definitions(zoe_kernels PRIVATE ZOE_WASM_KERNELS)
endif()

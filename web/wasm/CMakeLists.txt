# zoe.wasm: the decoding half of libzoe, which exports the functions of its public headers.

set(api decoder.cpp format.cpp index.cpp inspection.cpp parser.cpp)
list(TRANSFORM api PREPEND ${PROJECT_SOURCE_DIR}/api/)
add_library(zoe_module_api OBJECT ${api})
zoe_configure(zoe_module_api)
zoe_join_sources(zoe_module_api)
target_compile_definitions(zoe_module_api PRIVATE ZOE_VERSION="${PROJECT_VERSION}")
target_include_directories(zoe_module_api PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(zoe_module_api PRIVATE zoe_decoder)

# A page must download it, and most of the time is spent in the vector kernels.
foreach(target IN ITEMS zoe_kernels zoe_common zoe_decoder zoe_module_api)
  target_compile_options(${target} PRIVATE -Os)
endforeach()

add_executable(zoe_module decoding_kernels.cpp rgba.cpp runtime.cpp)
zoe_configure(zoe_module)
target_compile_definitions(zoe_module PRIVATE ZOE_LEVEL=wasm)
target_link_libraries(zoe_module PRIVATE zoe_module_api zoe_decoder)
# With the stack first, overflowing it traps. Below 2 GiB, JavaScript sees no pointer as negative.
target_link_options(zoe_module PRIVATE -mexec-model=reactor
  LINKER:--export-dynamic,--export=malloc,--export=free,--strip-all,--compress-relocations
  LINKER:--stack-first,--max-memory=2147483648)
set_target_properties(zoe_module PROPERTIES OUTPUT_NAME zoe SUFFIX .wasm RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(ZOE_TESTS)
  add_subdirectory(${PROJECT_SOURCE_DIR}/tests/kernels kernels)
  # That program runs without our host, so there a throw is left to trap.
  target_link_options(check_kernels PRIVATE LINKER:--unresolved-symbols=ignore-all)
endif()

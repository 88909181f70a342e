# A toolchain file for WebAssembly, with Clang and Debian's libraries for WASI. Programs run in Node.

set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_CXX_COMPILER_TARGET wasm32-wasi)
# Every engine with SIMD has the other three extensions.
set(CMAKE_CXX_FLAGS_INIT
    "-msimd128 -mbulk-memory -msign-ext -mnontrapping-fptoint -stdlib++-isystem /usr/include/wasm32-wasi/c++/v1")
set(CMAKE_EXE_LINKER_FLAGS_INIT "-Wl,-z,stack-size=1048576")  # Kernels keep large tables on the stack.
set(CMAKE_CROSSCOMPILING_EMULATOR
    node --no-warnings --experimental-wasi-unstable-preview1 ${CMAKE_CURRENT_LIST_DIR}/../tests/kernels/run_wasi.mjs)

# Its folder also holds the headers of the host's C library, which must stay out of reach.
find_file(ZOE_HOST_XXHASH xxhash.h PATHS /usr/include REQUIRED)
set(ZOE_XXHASH_INCLUDE_DIR ${CMAKE_BINARY_DIR}/xxhash CACHE PATH "")
configure_file(${ZOE_HOST_XXHASH} ${ZOE_XXHASH_INCLUDE_DIR}/xxhash.h COPYONLY)

# A toolchain file for WebAssembly, with Clang and Debian's libraries for WASI. Programs run in Node.

set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_CXX_COMPILER_TARGET wasm32-wasi)
set(CMAKE_CXX_FLAGS_INIT "-stdlib++-isystem /usr/include/wasm32-wasi/c++/v1")
# The libraries have no exceptions, so a throw is left to trap. Kernels keep large tables on the stack.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-Wl,--unresolved-symbols=ignore-all -Wl,-z,stack-size=1048576")
set(CMAKE_CROSSCOMPILING_EMULATOR
    node --no-warnings --experimental-wasi-unstable-preview1 ${CMAKE_CURRENT_LIST_DIR}/../tests/kernels/run_wasi.mjs)

# Refuses a compiler that is too old before it can fail at length, and finds what the system keeps out of its way.

set(oldest_GNU 11)
set(oldest_Clang 14)
set(oldest_AppleClang 15)
if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS "${oldest_${CMAKE_CXX_COMPILER_ID}}")
  message(FATAL_ERROR
    "Zoetrope needs GCC ${oldest_GNU}, Clang ${oldest_Clang} or Apple Clang ${oldest_AppleClang}, or later, but "
    "${CMAKE_CXX_COMPILER} is version ${CMAKE_CXX_COMPILER_VERSION}. Install a newer compiler, delete "
    "${PROJECT_BINARY_DIR} and name the compiler in the environment, as in CXX=g++-${oldest_GNU}.")
endif()

include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__cpp_lib_ranges version ZOE_HAS_RANGES)
if(NOT ZOE_HAS_RANGES)
  unset(ZOE_HAS_RANGES CACHE)
  message(FATAL_ERROR "The standard library of ${CMAKE_CXX_COMPILER} is too old. Install libstdc++ 11 or libc++ 16, or later.")
endif()

# Apple's compiler comes without OpenMP's library, and Homebrew keeps that in a folder of its own.
if(APPLE)
  execute_process(COMMAND brew --prefix libomp OUTPUT_VARIABLE libomp_prefix OUTPUT_STRIP_TRAILING_WHITESPACE)
  list(APPEND CMAKE_PREFIX_PATH ${libomp_prefix})
endif()

find_path(ZOE_XXHASH_INCLUDE_DIR xxhash.h REQUIRED)
include_directories(SYSTEM ${ZOE_XXHASH_INCLUDE_DIR})

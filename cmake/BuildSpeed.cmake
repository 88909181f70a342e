# What keeps a full build within minutes on two cores.

option(ZOE_PRECOMPILE "Precompile the standard library's and GoogleTest's headers" OFF)

find_program(ZOE_CCACHE ccache)
if(ZOE_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  # Without the sloppiness, ccache passes over every file that uses a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_DEPEND=1 CCACHE_SLOPPINESS=pch_defines,time_macros ${ZOE_CCACHE})
endif()

# Files with flags of their own, such as -mavx2, cannot use their target's precompiled header, and that is no fault.
set(CMAKE_PCH_WARN_INVALID OFF)

# Precompiles the usual headers and any that are named, if the target has enough sources to repay that.
function(zoe_precompile target)
  get_target_property(sources ${target} SOURCES)
  list(LENGTH sources count)
  if(ZOE_PRECOMPILE AND count GREATER 2)
    target_precompile_headers(${target} PRIVATE
      <algorithm> <array> <cmath> <functional> <map> <memory> <mutex> <numeric> <optional> <span> <string> <vector> ${ARGN})
  endif()
endfunction()

# For code that is never hot: it compiles in about half the time.
function(zoe_optimise_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1> $<$<CONFIG:Sanitize>:-O0>)
endfunction()

# Compiles a target's sources a dozen at a time, so that the templates they share are instantiated once. Names that are
# private to a file must then be unique within the target.
function(zoe_join_sources target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12 DISABLE_PRECOMPILE_HEADERS ON)
endfunction()

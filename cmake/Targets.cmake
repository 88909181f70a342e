# Gives a target the project's include root and warnings. Further arguments are headers to precompile.
function(zoe_configure target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  # Fused multiply-adds would make the encoder's choices depend on the CPU.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -ffp-contract=off)
  # GCC 12 finds overlaps that cannot happen in std::string concatenation.
  target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-restrict>)
  target_compile_options(${target} PRIVATE $<$<BOOL:${ZOE_WERROR}>:-Werror>)
  zoe_precompile(${target} ${ARGN})
endfunction()

# One static library from the sources of the current folder and of the named subfolders.
function(zoe_add_library target)
  set(patterns *.cpp)
  foreach(folder IN LISTS ARGN)
    list(APPEND patterns ${folder}/*.cpp)
  endforeach()
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  add_library(${target} STATIC ${sources})
  zoe_configure(${target})
endfunction()

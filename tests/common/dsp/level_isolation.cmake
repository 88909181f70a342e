# Fails if the objects of a CPU level define a function that other objects might define too. The linker keeps any one
# copy of such a function, and this one may use instructions that the machine lacks.
list(FILTER OBJECTS INCLUDE REGEX "\\.o$")  # A precompiled header may be among them.
execute_process(COMMAND ${NM} --demangle --defined-only ${OBJECTS} OUTPUT_VARIABLE symbols COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL " W [^\n]*" shared "${symbols}")
if(NOT shared MATCHES "zoe::${LEVEL}::install<")
  message(FATAL_ERROR "the objects of ${LEVEL} do not list install() among their weak symbols, so nothing was checked")
endif()
list(FILTER shared EXCLUDE REGEX "zoe::${LEVEL}::|__clang_call_terminate")
if(shared)
  list(JOIN shared "\n" shared)
  message(FATAL_ERROR "compiled for ${LEVEL} but callable from anywhere; have them inlined:\n${shared}")
endif()

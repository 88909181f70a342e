add_executable(check_conformance check_conformance.cpp)
zoe_configure(check_conformance)
zoe_optimise_lightly(check_conformance)
target_link_libraries(check_conformance PRIVATE libzoe)

foreach(cpu IN ITEMS scalar avx2 avx512)
  add_test(NAME conformance.${cpu} COMMAND check_conformance ${cpu} ${CMAKE_CURRENT_SOURCE_DIR}/v1)
  set_tests_properties(conformance.${cpu} PROPERTIES SKIP_REGULAR_EXPRESSION "this machine has no CPU level")
endforeach()

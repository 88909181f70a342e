find_program(ZOE_TEST_PYTHON python3 HINTS /usr/bin)

set(names old_files old_commands old_containers)
# A library with sanitizers loads only into programs that were built with them.
if(NOT CMAKE_BUILD_TYPE STREQUAL Sanitize)
  list(APPEND names old_programs)
endif()

foreach(name IN LISTS names)
  add_test(NAME end_to_end.${name} COMMAND ${ZOE_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(end_to_end.${name} PROPERTIES ENVIRONMENT "ZOE=$<TARGET_FILE:zoe>;LIBZOE=$<TARGET_FILE:libzoe>")
endforeach()

# Debian's Python packages load only in the system's interpreter, so that one is looked for first.
find_program(ZOE_TEST_PYTHON python3 HINTS /usr/bin)

foreach(name IN ITEMS pages cluster dask_client)
  add_test(NAME end_to_end.${name} COMMAND ${ZOE_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(end_to_end.${name} PROPERTIES ENVIRONMENT ZOE=$<TARGET_FILE:zoe>)
endforeach()

if(TARGET gstzoe)
  add_test(NAME end_to_end.gstreamer COMMAND ${ZOE_TEST_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/gstreamer_test.py)
  set(environment ZOE=$<TARGET_FILE:zoe> GST_PLUGIN_PATH_1_0=$<TARGET_FILE_DIR:gstzoe>
      GST_REGISTRY_1_0=${CMAKE_CURRENT_BINARY_DIR}/gstreamer-registry.bin G_DEBUG=fatal-criticals)
  set_tests_properties(end_to_end.gstreamer PROPERTIES ENVIRONMENT "${environment}")
endif()

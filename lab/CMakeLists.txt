find_package(OpenMP REQUIRED)

add_subdirectory(metrics)

zoe_add_library(zoe_lab compare inspect report)
target_link_libraries(zoe_lab
  PUBLIC zoe_media zoe_metrics $<TARGET_NAME_IF_EXISTS:zoe_encoder> $<TARGET_NAME_IF_EXISTS:zoe_decoder> fmt::fmt
  PRIVATE nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX)

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/textbook/CMakeLists.txt)
  add_subdirectory(textbook)
endif()

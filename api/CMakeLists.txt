file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(libzoe SHARED ${sources})
zoe_configure(libzoe)
zoe_join_sources(libzoe)
target_compile_definitions(libzoe PRIVATE ZOE_VERSION="${PROJECT_VERSION}")
target_include_directories(libzoe PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(libzoe PRIVATE zoe_encoder zoe_decoder zoe_metrics)
if(APPLE)
  target_link_options(libzoe PRIVATE LINKER:-exported_symbol,_zoe_*)
else()
  target_link_options(libzoe PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
set_target_properties(libzoe PROPERTIES
  OUTPUT_NAME zoe EXPORT_NAME zoe VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
add_library(zoe::zoe ALIAS libzoe)

# The codec's static libraries go into the shared one as they are, and hidden symbols keep their calls direct.
foreach(folder common/dsp common encoder decoder metrics api)
  get_property(targets DIRECTORY ${PROJECT_SOURCE_DIR}/${folder} PROPERTY BUILDSYSTEM_TARGETS)
  set_target_properties(${targets} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endforeach()

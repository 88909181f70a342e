# What `cmake --install` and the Debian packages hold. All of it can be moved to another prefix.
include(CMakePackageConfigHelpers)
set(generated ${PROJECT_BINARY_DIR}/generated)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)

install(TARGETS zoe)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
# scripts/web builds this. The program looks for it in ../share/zoe, and does without if it is not there.
install(FILES build-wasm/inspector-decoder.js DESTINATION share/zoe OPTIONAL)

if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT ${generated}/zoe.1.gz ${generated}/zoe.bash
    COMMAND zoe help --format man > ${generated}/zoe.1
    COMMAND gzip -9nf ${generated}/zoe.1
    COMMAND zoe help --format bash > ${generated}/zoe.bash
    DEPENDS zoe)
  add_custom_target(manual ALL DEPENDS ${generated}/zoe.1.gz ${generated}/zoe.bash)
  install(FILES ${generated}/zoe.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${generated}/zoe.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME zoe)
endif()

install(TARGETS libzoe EXPORT zoe INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/zoe TYPE INCLUDE)
install(EXPORT zoe NAMESPACE zoe:: FILE zoeConfig.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/zoe)
write_basic_package_version_file(${generated}/zoeConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${generated}/zoeConfigVersion.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/zoe)

file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/zoe.pc.in ${generated}/zoe.pc @ONLY)
install(FILES ${generated}/zoe.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(TARGET gstzoe)
  file(RELATIVE_PATH libraries_from_plugins ${CMAKE_INSTALL_PREFIX}/${zoe_plugin_folder} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(gstzoe PROPERTIES
    INSTALL_RPATH "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${libraries_from_plugins}")
  install(TARGETS gstzoe DESTINATION ${zoe_plugin_folder} COMPONENT gstreamer)
  install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/gstreamer1.0-zoetrope RENAME copyright
          COMPONENT gstreamer)
endif()

# The plugin is a package of its own, so that zoe does not need GStreamer.
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_MAIN_PACKAGE_NAME zoetrope)
set(CPACK_DEBIAN_GSTREAMER_PACKAGE_NAME gstreamer1.0-zoetrope)
set(CPACK_DEBIAN_GSTREAMER_DESCRIPTION "A GStreamer plugin that parses, decodes and encodes Zoetrope video.")
set(CPACK_DEBIAN_GSTREAMER_PACKAGE_DEPENDS
    "zoetrope (= ${PROJECT_VERSION}), gstreamer1.0-plugins-base, gstreamer1.0-plugins-good")
set(CPACK_DEBIAN_GSTREAMER_PACKAGE_RECOMMENDS "gstreamer1.0-plugins-base-apps, gstreamer1.0-libav, gstreamer1.0-gl")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${PROJECT_BINARY_DIR}/api)

# FFmpeg's libraries are loaded at run time, so the scan for dependencies does not see them.
string(REGEX MATCH "^[0-9]+" avformat_major "${LIBAV_libavformat_VERSION}")
string(REGEX MATCH "^[0-9]+" swscale_major "${LIBAV_libswscale_VERSION}")
set(CPACK_DEBIAN_MAIN_PACKAGE_DEPENDS "libavformat${avformat_major}, libswscale${swscale_major}")
set(CPACK_DEBIAN_MAIN_PACKAGE_SUGGESTS "ffmpeg, mpv | gstreamer1.0-zoetrope, python3-distributed")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_SECTION video)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Zoetrope authors")
set(CPACK_DEBIAN_MAIN_DESCRIPTION "The zoe program, and libzoe with its C and C++ headers.")
set(CPACK_STRIP_FILES ON)
include(CPack)

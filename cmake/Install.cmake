# What `cmake --install` and the Debian package hold. All of it can be moved to another prefix.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(generated ${PROJECT_BINARY_DIR}/generated)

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

# FFmpeg's libraries are loaded at run time, so the scan for dependencies does not see them.
string(REGEX MATCH "^[0-9]+" avformat_major "${LIBAV_libavformat_VERSION}")
string(REGEX MATCH "^[0-9]+" swscale_major "${LIBAV_libswscale_VERSION}")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libavformat${avformat_major}, libswscale${swscale_major}")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "ffmpeg, python3-distributed")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_SECTION video)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Zoetrope authors")
set(CPACK_PACKAGE_DESCRIPTION "The zoe program, and libzoe with its C and C++ headers.")
set(CPACK_STRIP_FILES ON)
include(CPack)

# FFmpeg's libraries are loaded when first needed (see ffmpeg/libav.h), so only their headers are used here.
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBAV REQUIRED libavformat>=58.45 libavcodec libavutil libswscale)

zoe_add_library(zoe_media ffmpeg times)
zoe_join_sources(zoe_media)
target_include_directories(zoe_media SYSTEM PRIVATE ${LIBAV_INCLUDE_DIRS})
target_compile_definitions(zoe_media PRIVATE ZOE_LIBAV_DIR="${LIBAV_libavformat_LIBDIR}")
target_link_libraries(zoe_media PUBLIC zoe_common PRIVATE fmt::fmt ${CMAKE_DL_LIBS})

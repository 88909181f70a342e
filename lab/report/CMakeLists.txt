include(${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
find_package(fmt REQUIRED)
find_package(PNG REQUIRED)

zoe_add_library(zoe_report)
zoe_embed(zoe_report lab/report/assets/page.css lab/report/assets/page.js)
target_link_libraries(zoe_report PUBLIC zoe_media PRIVATE fmt::fmt PNG::PNG)

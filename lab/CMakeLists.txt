find_package(OpenMP REQUIRED)

add_subdirectory(report)

zoe_add_library(zoe_lab chunks cluster compare inspect)
zoe_embed(zoe_lab lab/cluster/dask_client.py
  lab/inspect/assets/inspector.html lab/inspect/assets/inspector.css lab/inspect/assets/inspector.js)
target_link_libraries(zoe_lab
  PUBLIC zoe_media zoe_metrics zoe_report zoe_encoder zoe_decoder fmt::fmt
  PRIVATE nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX)
zoe_optimise_lightly(zoe_lab)
zoe_optimise_lightly(zoe_report)
zoe_join_sources(zoe_lab)
zoe_join_sources(zoe_report)

add_subdirectory(textbook)
add_subdirectory(motion)

#pragma once

#include <zoe/analysis.h>

#include "common/frame_info.h"
#include "common/picture.h"

/// C structs that point into ours, and are valid for as long as those are.
namespace zoe::api {

inline zoe_picture view_of(const Picture& picture) {
  zoe_picture view{};
  for (int plane = 0; plane < picture.geometry().planes(); ++plane) {
    view.planes[plane] = picture.bytes(plane).data;
    view.strides[plane] = picture.bytes(plane).stride;
  }
  return view;
}

inline zoe_frame_info view_of(const FrameInfo& info) {
  const bool is_lost = info.bytes == 0;
  return {.display_index = info.display_index,
          .coding_index = info.coding_index,
          .bytes = static_cast<int64_t>(info.bytes),
          .references = info.references.data(),
          .reference_count = static_cast<int32_t>(info.references.size()),
          .level = info.level,
          .qp = info.qp,
          .type = is_lost ? '\0' : letter_of(info.type)};
}

}  // namespace zoe::api

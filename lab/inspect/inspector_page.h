#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lab/inspect/inspected_frame.h"
#include "lab/inspect/overlay.h"

namespace zoe {

/// How many frames of this size make a page that still opens quickly.
int64_t comfortable_frame_count(const Geometry& geometry);

/// The page that steps through the frames. It opens with `view` and `overlays`.
std::string inspector_page(std::string_view stream_name, const std::vector<InspectedFrame>& frames, View view,
                           const Overlays& overlays);

}  // namespace zoe

#pragma once

#include <optional>

#include "lab/inspect/inspected_frame.h"
#include "lab/inspect/shading.h"

namespace zoe {

/// What is drawn over a frame's picture.
struct Overlays {
  bool partitions = true;
  bool vectors = true;
  std::optional<Shade> shade{};
};

/// The picture enlarged `zoom` times, with the blocks drawn over it.
RgbImage draw_overlays(const RgbImage& picture, const InspectedFrame& frame, const Overlays& overlays, int zoom);

}  // namespace zoe

#pragma once

#include <array>
#include <cstdint>

#include "common/plane_view.h"

namespace zoe {

/// How to filter four samples' length of a block edge. Values are at the picture's bit depth, and at most 1023.
struct EdgeSegment {
  int16_t max_change = 0;  ///< 0 leaves the segment alone.
  int16_t flatness = 0;    ///< Where the sides curve this much or more, the step between them is taken to be real.
  int16_t wide = 0;        ///< 1 if both blocks are large enough to have 7 samples changed and 8 read, not 3 and 4.
  int16_t padding = 0;
};

inline constexpr int kSegmentLength = 4;
using EdgeSegments = std::array<EdgeSegment, 4>;

/// Each call filters 16 samples' length of an edge. `after` points to the first sample right of it or below it.
/// All 16 lines may be read and written back as far as the widest segment reads, even those that are left alone.
template <class Pixel>
struct DeblockKernels {
  void (*vertical_edge)(PlaneView<Pixel> after, const EdgeSegments& segments);
  void (*horizontal_edge)(PlaneView<Pixel> after, const EdgeSegments& segments);
};

}  // namespace zoe

#pragma once

#include <array>
#include <cstdint>

#include "common/dsp/quantise.h"
#include "common/dsp/transform.h"

namespace zoe {

/// The order of a transform's coefficients: groups of 4x4 up each diagonal in turn, and likewise within a group.
struct Scan {
  std::array<ScanPoint, kMaxCoefficients> points;
  std::array<uint16_t, kMaxCoefficients> offsets;  ///< Of each point, in rows of the width.
  std::array<int16_t, kMaxCoefficients> ranks;     ///< Of each offset.
  std::array<uint16_t, kMaxCoefficients>
      zigzag;  ///< The ranks in the order of the classic scan, which turns at each edge.
};

const Scan& scan_of(Size frequencies);

}  // namespace zoe

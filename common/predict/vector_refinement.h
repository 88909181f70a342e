#pragma once

#include "common/predict/reference_plane.h"

namespace zoe {

/// Where a block's two references, equally far before and after it, agree best near its vectors.
struct BilateralMatch {
  MotionVector shift;  ///< To add to the second vector and take from the first.
  int mismatch = 0;    ///< The SAD between the references there.
};

template <class Pixel>
BilateralMatch match_references(const Kernels<Pixel>& kernels, const ReferencePlane<Pixel>& first,
                                const ReferencePlane<Pixel>& second, const BlockRect& rect, const Motion& motion);

}  // namespace zoe

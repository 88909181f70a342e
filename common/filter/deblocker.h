#pragma once

#include "common/dsp/kernels.h"
#include "common/frame.h"

namespace zoe {

/// How many rows of superblocks deblocking stays behind reconstruction. Intra prediction takes unfiltered samples from
/// the row above, and a copy from anywhere.
inline int deblocking_delay(const Frame& frame) { return frame.allows_copy() ? frame.tree().rows() : 1; }

/// Deblocks one row of superblocks, which also changes the last 7 lines of the row above. Rows go from the top down.
template <class Pixel>
void deblock_row(const Kernels<Pixel>& kernels, Frame& frame, int row);

}  // namespace zoe

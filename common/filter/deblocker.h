#pragma once

#include "common/dsp/kernels.h"
#include "common/frame.h"

namespace zoe {

/// Deblocks one row of superblocks, which also changes the last 7 lines of the row above. Rows go from the top down,
/// and each only once the row below it is reconstructed, because intra prediction uses unfiltered samples.
template <class Pixel>
void deblock_row(const Kernels<Pixel>& kernels, Frame& frame, int row);

}  // namespace zoe

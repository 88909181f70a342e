#pragma once

#include "common/dsp/kernels.h"
#include "common/frame.h"

namespace zoe {

/// Makes up the syntax of the superblocks that are marked as concealed (error concealment): blocks without residuals
/// that follow the motion of the frames around this one, and of its own parts that were read. The references' pictures
/// must be done.
template <class Pixel>
void conceal(const Kernels<Pixel>& kernels, Frame& frame, FramePools& pools);

}  // namespace zoe

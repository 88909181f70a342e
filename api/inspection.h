#pragma once

#include <zoe/zoe.h>

#include "decoder/decoder.h"

namespace zoe::api {

/// The frame that the decoder gave last, which has no picture before the first. decoder.cpp defines this, so that a
/// program that only plays video links without inspection.cpp.
const DecodedFrame& last_frame_of(const zoe_decoder& decoder);

}  // namespace zoe::api

#pragma once

#include <zoe/zoe.h>

#include <vector>

#include "gstreamer/owned.h"

/// Moves pictures between libzoe and GStreamer. That has no plain 10-bit grey, which so travels in the top of 16 bits.
namespace gstzoe {

void copy_picture(const zoe_frame& frame, const MappedPicture& target);

/// Points into `source` or, if the samples have to be converted, into `scratch`.
zoe_picture view_picture(const MappedPicture& source, const zoe_format& format, std::vector<uint16_t>& scratch);

}  // namespace gstzoe

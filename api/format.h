#pragma once

#include <zoe/zoe.h>

#include "common/video_format.h"

namespace zoe::api {

zoe_format to_c(const VideoFormat& format);

/// Throws UsageError for a field that is out of range.
VideoFormat from_c(const zoe_format& format);

}  // namespace zoe::api

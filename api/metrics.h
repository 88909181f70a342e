#pragma once

#include <zoe/analysis.h>

#include "metrics/quality.h"

namespace zoe::api {

zoe_quality to_c(const FrameQuality& quality);

}  // namespace zoe::api

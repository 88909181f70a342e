#pragma once

#include <zoe/zoe.h>

#include "common/picture.h"

namespace zoe::api {

/// Throws UsageError for a missing plane, a short stride, or a sample that exceeds the bit depth.
void copy_picture(const zoe_picture& from, Picture& to);

}  // namespace zoe::api

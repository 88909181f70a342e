#pragma once

#include <optional>

#include "common/grain/grain.h"
#include "encoder/lookahead/prepared_frame.h"

namespace zoe {

/// Grain changes slowly, so most frames send none.
std::optional<Grain> grain_to_send(const EncoderConfiguration& configuration, const PreparedFrame& prepared);

}  // namespace zoe

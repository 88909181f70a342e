#pragma once

#include <optional>

#include "common/grain/grain.h"
#include "encoder/lookahead/noise_estimate.h"
#include "encoder/lookahead/prepared_frame.h"

namespace zoe {

/// Grain like the noise or, with a `strength` in quarters of a level, of its kind and that strong.
Grain design_grain(const NoiseEstimate& noise, std::optional<int> strength);

/// Grain changes slowly, so most frames send none.
std::optional<Grain> grain_to_send(const EncoderConfiguration& configuration, const PreparedFrame& prepared);

}  // namespace zoe

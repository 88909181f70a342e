#pragma once

#include <vector>

#include "encoder/lookahead/importance.h"
#include "encoder/lookahead/size_curve.h"
#include "encoder/setup/role.h"

/// What the lookahead expects frames to take, from their prediction errors alone.
namespace zoe {

/// About what a frame takes if it has nothing to code.
inline constexpr double kEmptyFrameBits = 90;

struct FrameForecast {
  Role role = Role::kKey;
  double seconds = 0;    ///< From the time at which a decoder takes this frame's packet to that of the next.
  double qp_offset = 0;  ///< What importance adds to the base quantiser, in the mean.
  SizeCurve novel;       ///< For what its references cannot predict.
  SizeCurve inherited;   ///< What the rest would take without them. A frame that is finer than they are pays a part.
};

/// The frames that the lookahead has in view, in coding order.
struct Forecast {
  std::vector<FrameForecast> frames;
  bool reaches_end = false;
};

/// Leaves the role and the seconds to the caller. `importance` may be empty.
FrameForecast forecast_sizes(const EncoderConfiguration& configuration, const FrameAnalysis& analysis,
                             const ImportanceMap& importance);

/// About what one of the analysis's blocks takes to code, if its prediction leaves `error` and its quantiser is `qp`.
double block_bits(const PredictionError& error, double qp);

}  // namespace zoe

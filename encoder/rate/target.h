#pragma once

#include <optional>

#include "encoder/lookahead/size_curve.h"
#include "encoder/rate/buffer.h"
#include "encoder/setup/configuration.h"

namespace zoe {

/// A bitrate is met between these base quantisers, or missed. Beyond the coarsest, a picture is not worth having.
inline constexpr double kFinestQp = SizeCurve::kFirstQp;
inline constexpr double kCoarsestQp = kMaxUserQp;
/// A buffer is kept at any price. Past the format's last quantiser, bits still fall as errors are given less weight.
inline constexpr double kEmergencyQp = SizeCurve::kLastQp;

/// Bits halve for about this many steps of the quantiser. Only small corrections go by it.
inline constexpr double kStepsPerHalving = 5.5;

/// What the user asks of rate control.
struct RateTarget {
  std::optional<double> bits_per_second{};
  double qp = 0;  ///< With a bitrate, only a first guess.
  Buffer buffer{};
  bool is_exact = false;  ///< Two passes were asked for.
  bool low_delay = false;
};

inline RateTarget rate_target(const EncoderConfiguration& configuration) {
  const EncoderSettings& settings = configuration.settings;
  RateTarget target{.qp = configuration.first_qp, .is_exact = settings.two_pass, .low_delay = settings.low_delay};
  if (settings.bitrate) target.bits_per_second = 1000.0 * *settings.bitrate;
  if (settings.maxrate)
    target.buffer = {1000.0 * settings.bufsize.value_or(*settings.maxrate), 1000.0 * *settings.maxrate};
  if (settings.maxrate && settings.chunk.seconds_to_next) target.buffer.restore_within(*settings.chunk.seconds_to_next);
  return target;
}

/// The finest quantiser in a range that passes a test which coarser ones pass too; the coarsest if none does.
template <class Test>
double finest_qp_that(double finest, double coarsest, Test passes) {
  constexpr double kPrecision = 0.03;
  if (passes(finest)) return finest;
  while (coarsest - finest > kPrecision) {
    const double middle = (finest + coarsest) / 2;
    (passes(middle) ? coarsest : finest) = middle;
  }
  return coarsest;
}

}  // namespace zoe

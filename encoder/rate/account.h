#pragma once

#include <cstdint>
#include <span>

#include "encoder/rate/size_model.h"
#include "encoder/rate/spending.h"
#include "encoder/rate/target.h"

namespace zoe {

/// The frame to be planned, and those in view behind it.
struct Prospect {
  std::span<const FrameForecast> frames;
  bool reaches_end = false;
  /// If the first frame has been coded once, its size over what the model expects of it.
  double surprise = 1;

  static Prospect from(const Forecast& forecast, size_t first) {
    return {std::span(forecast.frames).subspan(first), forecast.reaches_end};
  }
};

/// What the video has needed lately, with older frames fading.
class RecentDemand {
 public:
  explicit RecentDemand(bool low_delay) : low_delay_(low_delay) {}

  void add(const FrameForecast& frame, const SizeCurve& bits);
  SizeCurve bits_per_second() const { return bits_ * (1 / seconds_); }

 private:
  bool low_delay_;
  SizeCurve bits_;
  double seconds_ = 0;
};

/// All that is known of a stream up to some frame.
struct Account {
  explicit Account(const RateTarget& target)
      : buffer(target.buffer), hindsight(target.buffer), recent(target.low_delay), steady_qp(target.qp) {}

  /// Enters the next frame, which took `frame_bits` at `qp`.
  void add(const FrameForecast& frame, double qp, double frame_bits);

  /// What a second of video seems to need just beyond the prospect.
  SizeCurve demand_after(const Prospect& prospect) const;

  int64_t frames = 0;
  double seconds = 0;
  double bits = 0;
  Buffer buffer;
  SizeModel model;
  Spending hindsight;  ///< What the frames would have taken at other quantisers.
  RecentDemand recent;
  double anchor_qp = 0;  ///< Of the last I or P frame.
  double steady_qp;      ///< What the last frame was meant to get, before the buffer had its say.
};

}  // namespace zoe

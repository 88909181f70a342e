#pragma once

#include <cstdint>
#include <vector>

#include "encoder/lookahead/forecast.h"
#include "encoder/rate/spending.h"

namespace zoe {

/// What a scan or a first pass found: where in the video the bits will be needed. Its size is bounded.
class Survey {
 public:
  /// The frames from the start of the video up to some point.
  struct Part {
    SizeCurve bits;
    double seconds = 0;
  };

  explicit Survey(const Buffer& buffer = {}) : spending_(buffer) {}

  /// Takes each frame in coding order.
  void add(const FrameForecast& frame);

  int64_t frames() const { return frames_; }
  Part whole() const { return {spending_.bits(), seconds_}; }
  /// `count` is at most frames().
  Part first_frames(int64_t count) const;

 private:
  Spending spending_;
  double seconds_ = 0;
  int64_t frames_ = 0;
  int64_t stride_ = 1;
  std::vector<Part> marks_{Part{}};  ///< After every `stride_` frames.
};

}  // namespace zoe

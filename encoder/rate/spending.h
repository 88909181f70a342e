#pragma once

#include <array>

#include "encoder/lookahead/forecast.h"
#include "encoder/rate/buffer.h"

namespace zoe {

/// What a run of frames would take at each steady quantiser, if no frame got more than the buffer held for it. What a
/// frame goes without is owed, and later frames pay it for as long as the same picture is on view.
class Spending {
 public:
  explicit Spending(const Buffer& buffer) { buffers_.fill(buffer); }

  /// `wanted` is what the frame takes if nothing holds it back.
  void add(const FrameForecast& frame, const SizeCurve& wanted) {
    for (int knot = 0; knot < SizeCurve::kKnots; ++knot) {
      double due = wanted[knot];
      if (owed_[knot] > 0) due += owed_[knot] * frame.inherited[knot] / (frame.inherited[knot] + frame.novel[knot] + 1);
      const double taken = buffers_[knot].take(due, frame.seconds);
      bits_[knot] += taken;
      owed_[knot] = due - taken;
    }
  }

  const SizeCurve& bits() const { return bits_; }

 private:
  SizeCurve bits_;
  SizeCurve owed_;
  std::array<Buffer, SizeCurve::kKnots> buffers_;
};

}  // namespace zoe

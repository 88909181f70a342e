#pragma once

#include <memory>

#include "encoder/frame_encoder.h"
#include "encoder/lookahead/preview.h"

namespace zoe {

/// Codes frames once beforehand, quickly and at their nominal quantiser, to see what becomes of their errors.
class Rehearsal {
 public:
  /// `round` counts from 0.
  Rehearsal(const EncoderConfiguration& configuration, Scheduler& scheduler, int round);

  /// Call for each frame in coding order. Gives null for one of text and graphics, and for a B frame that would need
  /// such a one.
  std::unique_ptr<Preview> submit(const std::shared_ptr<const PreparedFrame>& frame);

 private:
  FrameHeader plain_header(const FrameHeader& real) const;

  EncoderConfiguration configuration_;
  Scheduler& scheduler_;
  std::unique_ptr<FrameEncoder> encoder_;
  FrameTracker tracker_;
  float boldness_;
};

}  // namespace zoe

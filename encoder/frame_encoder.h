#pragma once

#include <memory>

#include "encoder/lookahead/prepared_frame.h"
#include "encoder/rate/frame_plan.h"

namespace zoe {

/// What a frame's jobs leave behind.
struct FrameOutput {
  std::vector<std::vector<uint8_t>> payloads;  ///< One for each slice.
  double base_qp = 0;                          ///< The plan's, with the mean of any steering.
  double mean_qp = 0;
  int64_t me_points = 0;
  int64_t search_points = 0;
  int64_t search_blocks = 0;
};

/// Turns each frame into jobs: mode decision in a wavefront, the loop filters, and entropy coding.
class FrameEncoder {
 public:
  virtual ~FrameEncoder() = default;

  static std::unique_ptr<FrameEncoder> create(const EncoderConfiguration& configuration, Scheduler& scheduler);

  /// Sets the frame's jobs. `result` is complete when its syntax is done, which is last. Without a plan, the frame
  /// gets its nominal quantiser.
  virtual void submit(std::shared_ptr<PreparedFrame> prepared, const std::optional<FramePlan>& plan,
                      std::shared_ptr<FrameOutput> result) = 0;
};

}  // namespace zoe

#pragma once

#include <span>
#include <string>
#include <vector>

#include "encoder/lookahead/forecast.h"
#include "encoder/rate/frame_plan.h"
#include "encoder/rate/target.h"

/// Runs rate control on recorded frame sizes, with no pictures, which is thousands of times as fast as encoding.
/// A frame's size does not depend on its references here, and nothing steers inside it.
namespace zoe {

struct RecordedFrame {
  FrameForecast forecast;
  SizeCurve bits;  ///< What it really takes.
};

struct SimulatedEncoder {
  bool surveys = false;
  size_t planned_ahead = 32;  ///< As in Effort. It does not apply in low delay.
  size_t most_under_way = 1;  ///< Stands for the number of threads.
};

struct Simulation {
  std::vector<FrameOutcome> frames;
  int retries = 0;
  std::vector<std::string> warnings;
};

/// `frames` are in coding order.
Simulation simulate(const RateTarget& target, std::span<const RecordedFrame> frames, const SimulatedEncoder& encoder);

}  // namespace zoe

#pragma once

#include "encoder/lookahead/forecast.h"

/// The quantiser cascade of low delay. With no later frames to look at, every second, fourth and eighth frame is coded
/// finer than the last, in the places where the recent past says that the picture will last.
namespace zoe {

inline constexpr int kFineFramePeriod = 4;

bool has_cascade(const EncoderConfiguration& configuration);

/// From 0 for every eighth frame to 3 for the odd ones.
int cascade_layer(int64_t frames_since_key);

/// How far back the last of the fine frames lies, which stays a reference until the next.
int distance_to_fine_frame(int64_t frames_since_key);

class Cascade {
 public:
  /// Takes each frame in turn. `qp` is that of an unimportant block.
  ImportanceMap weigh_next(const Geometry& geometry, const FrameAnalysis& frame, double qp);

  /// Completes the forecast of the frame that was weighed last.
  void amend(FrameForecast& forecast) const;

 private:
  int64_t frames_since_key_ = 0;
  BlockMap<float> persistence_;  ///< The share of its error that each block has lately passed on, frame by frame.
};

}  // namespace zoe

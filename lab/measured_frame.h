#pragma once

#include <cstdint>
#include <vector>

#include "encoder/encoder.h"
#include "metrics/quality.h"

namespace zoe {

/// An EncodedFrame with its quality in place of its pictures.
struct MeasuredFrame {
  std::vector<uint8_t> packet;
  FrameInfo info;
  double mean_qp = 0;
  int64_t me_points = 0;
  int64_t search_points = 0;
  int64_t search_blocks = 0;
  double seconds = 0;  ///< From this packet to the next.
  FrameQuality quality;
};

inline MeasuredFrame measure_frame(const EncodedFrame& frame, CpuLevel cpu) {
  return {.packet = frame.packet,
          .info = frame.info,
          .mean_qp = frame.mean_qp,
          .me_points = frame.me_points,
          .search_points = frame.search_points,
          .search_blocks = frame.search_blocks,
          .seconds = frame.forecast.seconds,
          .quality = measure_quality(*frame.source, *frame.grainless, cpu)};
}

}  // namespace zoe

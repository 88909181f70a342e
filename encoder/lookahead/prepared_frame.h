#pragma once

#include <memory>

#include "common/frame.h"
#include "encoder/lookahead/forecast.h"
#include "encoder/lookahead/frame_analysis.h"
#include "encoder/lookahead/importance.h"
#include "encoder/lookahead/temporal_filter.h"

namespace zoe {

/// A frame with all that the lookahead has found out about it.
struct PreparedFrame {
  PreparedFrame(const SequenceHeader& sequence, const FrameHeader& header, FrameTracker& tracker)
      : frame(sequence, header, tracker) {}

  Frame frame;
  int64_t coding_index = 0;
  SourcePointer source;

  Job analysed;  ///< Each job guards the fields that follow it.
  std::shared_ptr<FrameAnalysis> analysis;

  Job weighed;
  ImportanceMap importance;  ///< May be empty.
  std::shared_ptr<const Forecast> forecast;
  size_t place_in_forecast = 0;
  double nominal_qp = 0;  ///< The base quantiser that it is likely to get. The lookahead runs ahead of rate control.
  double usual_bits = 0;  ///< At that quantiser, the mean over the frames around it.

  Job filtered;
  std::unique_ptr<TemporalFilter> temporal_filter;  ///< May be null.
  /// Its own or, if it is not filtered, that of the last frame that was. May be null.
  std::shared_ptr<const NoiseEstimate> noise;

  const FrameForecast& own_forecast() const { return forecast->frames[place_in_forecast]; }

  /// The picture that the encoder aims at.
  const Picture& target() const { return temporal_filter ? temporal_filter->output() : source->picture(); }
};

}  // namespace zoe

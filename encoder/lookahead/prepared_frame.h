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

  Job aimed;                                        ///< Also guards later corrections of the importance.
  std::unique_ptr<TemporalFilter> temporal_filter;  ///< May be null.
  /// Its own or, if it is not filtered, that of the last frame that was. May be null.
  std::shared_ptr<const NoiseEstimate> noise;
  std::shared_ptr<const Picture> aim;  ///< Null unless it has been retargeted.

  const FrameForecast& own_forecast() const { return forecast->frames[place_in_forecast]; }

  const Picture& denoised() const { return temporal_filter ? temporal_filter->output() : source->picture(); }
  /// The picture that the encoder aims at.
  const Picture& target() const { return aim ? *aim : denoised(); }

  /// Takes over what the jobs have found for another coding of the same picture.
  void copy_findings(const std::shared_ptr<const PreparedFrame>& other) {
    importance = other->importance;
    forecast = other->forecast;
    place_in_forecast = other->place_in_forecast;
    nominal_qp = other->nominal_qp;
    usual_bits = other->usual_bits;
    noise = other->noise;
    aim = other->aim ? other->aim : std::shared_ptr<const Picture>(other, &other->denoised());
  }
};

}  // namespace zoe

#pragma once

#include <memory>

#include "common/frame.h"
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
  std::shared_ptr<FrameAnalysis> analysis;
  std::unique_ptr<TemporalFilter> temporal_filter;  ///< May be null.
  ImportanceMap importance;                         ///< May be empty.
  double estimated_bits = 0;                        ///< At the nominal quantiser, as is the next.
  double usual_bits = 0;                            ///< The mean over the frames around it.
  Job analysed;  ///< These are the jobs that fill the analysis, the importance and the temporal filter's output.
  Job weighed;
  Job filtered;
  double base_qp = 0;

  /// The picture that the encoder aims at.
  const Picture& target() const { return temporal_filter ? temporal_filter->output() : source->picture(); }
};

}  // namespace zoe

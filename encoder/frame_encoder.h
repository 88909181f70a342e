#pragma once

#include <memory>

#include "common/frame.h"
#include "encoder/configuration.h"
#include "encoder/lookahead/frame_analysis.h"
#include "encoder/lookahead/temporal_filter.h"
#include "encoder/quantiser_map.h"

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

/// What a frame's jobs leave behind.
struct FrameOutput {
  std::vector<uint8_t> payload;
  double mean_qp = 0;
  int64_t search_points = 0;
  int64_t search_blocks = 0;
};

/// Turns each frame into jobs: mode decision in a wavefront, the loop filters, and entropy coding.
class FrameEncoder {
 public:
  virtual ~FrameEncoder() = default;

  static std::unique_ptr<FrameEncoder> create(const EncoderConfiguration& configuration, Scheduler& scheduler);

  /// Sets the frame's jobs. `result` is complete when its syntax is done, which is last.
  virtual void submit(std::shared_ptr<PreparedFrame> prepared, std::shared_ptr<FrameOutput> result) = 0;
};

}  // namespace zoe

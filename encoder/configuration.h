#pragma once

#include "common/stream/sequence_header.h"
#include "encoder/effort.h"
#include "encoder/settings.h"

namespace zoe {

/// All that follows from the user's settings and stays fixed for a stream.
struct EncoderConfiguration {
  /// Throws for bad settings or an unsupported format.
  EncoderConfiguration(const VideoFormat& format, EncoderSettings user_settings);

  bool uses(Tool tool) const { return tools.has(tool); }
  const Geometry& geometry() const { return sequence.format.geometry; }

  bool controls_rate() const { return settings.bitrate || settings.maxrate; }
  double bits_per_frame(std::optional<int> kilobits_per_second) const {
    return 1000.0 * kilobits_per_second.value_or(0) / sequence.format.frame_rate.value();
  }

  EncoderSettings settings;
  Effort effort;
  ToolSet tools;
  SequenceHeader sequence;
  /// The user's quantiser or, with a bitrate, a guess at it. The lookahead goes by this, since it runs ahead of rate
  /// control.
  double nominal_qp = 0;
};

}  // namespace zoe

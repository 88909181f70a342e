#pragma once

#include "common/stream/sequence_header.h"
#include "encoder/setup/effort.h"
#include "encoder/setup/settings.h"
#include "encoder/setup/tuning.h"

namespace zoe {

/// All that follows from the user's settings and stays fixed for a stream.
struct EncoderConfiguration {
  /// Throws for bad settings or an unsupported format.
  EncoderConfiguration(const VideoFormat& format, EncoderSettings user_settings);

  bool uses(Tool tool) const { return tools.has(tool); }
  const Geometry& geometry() const { return sequence.format.geometry; }

  /// The quantiser of a block that nothing else leans on.
  double leaf_qp(double base_qp) const;

  bool controls_rate() const { return settings.bitrate || settings.maxrate; }
  double frame_seconds() const { return 1 / sequence.format.frame_rate.value(); }

  EncoderSettings settings;
  Effort effort;
  Tuning tuning;
  ToolSet tools;
  SequenceHeader sequence;
  /// The user's quantiser or, with a bitrate, the one at which middling video would meet it, however far out of
  /// range that is.
  double first_qp = 0;
};

}  // namespace zoe

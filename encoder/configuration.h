#pragma once

#include "common/stream/sequence_header.h"
#include "encoder/effort.h"
#include "encoder/settings.h"

namespace zoe {

/// All that follows from the user's settings and stays fixed for a stream.
struct Configuration {
  /// Throws for bad settings or an unsupported format.
  Configuration(const VideoFormat& format, const EncoderSettings& user_settings);

  bool uses(Tool tool) const { return tools.has(tool); }
  const Geometry& geometry() const { return sequence.format.geometry; }

  EncoderSettings settings;
  Effort effort;
  ToolSet tools;
  SequenceHeader sequence;
};

}  // namespace zoe

#pragma once

#include <memory>
#include <vector>

#include "common/frame.h"
#include "decoder/decoder.h"
#include "decoder/stream_events.h"

namespace zoe {

/// Turns each frame's packet into jobs: one that parses it, and one that makes its pixels a row at a time.
class FrameDecoder {
 public:
  virtual ~FrameDecoder() = default;

  static std::unique_ptr<FrameDecoder> create(const SequenceHeader& sequence, const DecoderSettings& settings,
                                              Scheduler& scheduler);

  /// Sets the frame's jobs. `inspection`, unless null, is filled by the time the picture is.
  virtual void submit(std::shared_ptr<Frame> frame, FramePacket packet,
                      std::shared_ptr<FrameInspection> inspection) = 0;
};

}  // namespace zoe

#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "common/frame_info.h"
#include "common/video_format.h"
#include "media/timeline.h"

namespace zoe {

/// A sink for the packets of a Zoetrope stream, one a frame in coding order. Failures throw Error.
class StreamOutput {
 public:
  StreamOutput() = default;
  StreamOutput(const StreamOutput&) = delete;
  StreamOutput& operator=(const StreamOutput&) = delete;
  virtual ~StreamOutput() = default;

  virtual void write(std::span<const uint8_t> packet, const FrameInfo& frame) = 0;

  /// Completes the output. Without this call, the path is left as it was found.
  virtual void finish(std::span<const uint8_t> end_marker) = 0;
};

/// Which times a container's video packets have.
enum class PacketTiming : uint8_t {
  kExactKeys,  ///< A key packet has its own frame's time, so that any player can seek.
  kRising,     ///< The nth packet has the nth frame's time, which is all that release 1.0.0 can read.
};

/// Writes a container if the name asks for one, and otherwise the bare stream. "-" is standard output.
std::unique_ptr<StreamOutput> create_stream(const std::string& path, const VideoFormat& format,
                                            std::span<const uint8_t> sequence_header, const Carryover& carryover = {},
                                            PacketTiming timing = PacketTiming::kExactKeys);

}  // namespace zoe

#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "common/frame_info.h"
#include "common/tools.h"
#include "common/video_format.h"

namespace zoe {

struct StreamInfo {
  int version = 0;
  VideoFormat format;
  ToolSet tools;
};

/// Lists a stream's frames from their headers, without decoding them. Used like Decoder.
class StreamScanner {
 public:
  StreamScanner();
  StreamScanner(const StreamScanner&) = delete;
  StreamScanner& operator=(const StreamScanner&) = delete;
  ~StreamScanner();

  void send(std::span<const uint8_t> bytes);
  void finish();

  /// The next frame in coding order.
  std::optional<FrameInfo> receive();

  std::optional<StreamInfo> stream() const;

  /// The bytes so far that belong to no frame: sequence headers and end markers.
  int64_t header_bytes() const;

  std::vector<std::string> take_faults();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace zoe

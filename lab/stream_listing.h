#pragma once

#include <string>
#include <vector>

#include "common/frame_info.h"
#include "common/stream/sequence_header.h"
#include "media/stream_input.h"

namespace zoe {

/// All that a stream's headers say.
struct Listing {
  SequenceHeader stream;
  std::vector<FrameInfo> frames;  ///< In display order.
  int64_t bytes = 0;
  int64_t header_bytes = 0;
  std::vector<std::string> faults;
};

/// Reads the input to its end. Throws StreamError if it holds no frame.
Listing scan(StreamInput& input);

}  // namespace zoe

#pragma once

#include <cstdint>
#include <optional>

#include "common/stream/key_index.h"
#include "media/stream_input.h"

namespace zoe {

/// Where a seek has left an input. In a container, bytes are counted from there.
struct StreamLeap {
  KeyPlace key;
  double first_time = 0;  ///< In a container: that of frame 0.
};

/// Moves an input that has not been read yet to a key frame from which `frame` can be decoded, by the file's index.
/// Where there is no such way, it gives nothing and the input is at its start.
std::optional<StreamLeap> leap_towards(StreamInput& input, int64_t frame);

}  // namespace zoe

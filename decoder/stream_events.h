#pragma once

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "common/frame_info.h"
#include "common/stream/frame_header.h"
#include "common/stream/picture_hash.h"
#include "decoder/repair.h"

/// What a StreamReader finds.
namespace zoe {

struct Slice {
  SuperblockRange superblocks;
  Readings readings;         ///< Of what follows its header. There is one unless its unit is damaged.
  bool is_doubtful = false;  ///< Its bytes, or what parsing them depends on, may be wrong.
};

/// A frame of which something has come.
struct FramePacket {
  FrameHeader header;  ///< Its display index counts from the start of the first of any joined streams.
  FrameInfo info{};
  std::vector<Slice> slices{};  ///< In order. Superblocks that none has are lost.
  std::optional<PictureHash> hash{};
  bool starts_afresh = false;  ///< A key frame before which nothing can be referred to.
  bool is_exact = false;       ///< It is sure to decode as it was encoded.
  bool is_guessed = false;     ///< Its display index and references rest on a guess at what was lost before it.
  bool is_hidden = false;      ///< It is not shown, since another frame has taken its place.
};

/// A frame of which nothing has come, with a header that is made up so that it can be concealed.
struct LostFrame {
  FramePacket stand_in;
};

/// Says that no frame before `display_index` is still to come, so any that has not come is lost.
struct Horizon {
  int64_t display_index = 0;
};

/// A B frame that refers to what came before the key frame at which reading began.
struct LeadingFrame {
  FrameHeader header;
};

using StreamEvent = std::variant<FramePacket, LostFrame, LeadingFrame, Horizon>;

}  // namespace zoe

#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "common/frame_type.h"
#include "common/predict/fade.h"

namespace zoe {

inline constexpr int kMaxQp = 63;
inline constexpr int kLevels = 8;
inline constexpr int kMaxPastReferences = 4;
inline constexpr int kMaxFutureReferences = 2;
inline constexpr int kMaxReferences = kMaxPastReferences + kMaxFutureReferences;
/// Only the first references, which are the nearest, can be faded.
inline constexpr int kFadedReferences = 2;
/// No frame is coded further than this from the last I or P frame before it in the stream.
inline constexpr int kMaxReorder = 64;

struct FrameHeader {
  FrameType type = FrameType::kI;
  int64_t display_index = 0;
  int gap = 1;    ///< How far it is shown from the last I or P frame before it in the stream; after it unless it is B.
  int level = 0;  ///< 0 for I and P frames; from 1 for B frames.
  bool is_reference = true;
  int qp = 0;
  /// The most to use; there may be fewer.
  int past_references = 1;
  int future_references = 1;
  bool screen_content = false;  ///< Turns on the tools for text and graphics.
  std::array<Fade, kFadedReferences> fades{};

  bool operator==(const FrameHeader&) const = default;
};

void append_frame_header(const FrameHeader& header, std::vector<uint8_t>& bytes);

/// Takes the header off the front of `bytes`. Gives nothing if it is invalid. `anchor` is the display index of the last
/// I or P frame before it in the stream.
std::optional<FrameHeader> take_frame_header(std::span<const uint8_t>& bytes, int64_t anchor);

}  // namespace zoe

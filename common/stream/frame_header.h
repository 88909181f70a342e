#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "common/filter/neural_parameters.h"
#include "common/frame_type.h"
#include "common/grain/grain.h"
#include "common/plane_view.h"
#include "common/predict/fade.h"

namespace zoe {

struct SequenceHeader;

inline constexpr int kMaxQp = 63;
inline constexpr int kLevels = 8;
inline constexpr int kMaxPastReferences = 4;
inline constexpr int kMaxFutureReferences = 2;
inline constexpr int kMaxReferences = kMaxPastReferences + kMaxFutureReferences;
/// Only the first references, which are the nearest, can be faded.
inline constexpr int kFadedReferences = 2;
/// No frame is coded further than this from the last I or P frame before it in the stream.
inline constexpr int kMaxReorder = 64;

/// How many pictures are remembered for the tool `recall`.
inline constexpr int kMaxMemories = 7;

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
  bool remembers = false;  ///< A P frame may put its first reference among the memories,
  int recalls = 0;         ///< and take one of them as its last reference: 1 is the newest before that.
  NetworkSize network = NetworkSize::kNone;  ///< Only for a reference.
  std::optional<Grain> grain{};              ///< Only an I or P frame sends it; see StoredFrame::grain.

  /// A resilient stream lists how far its frames' references are, nearest first, with zeros for none.
  std::array<int, kMaxPastReferences> past_distances{};
  std::array<int, kMaxFutureReferences> future_distances{};
  std::optional<int> refresh_phase{};  ///< Its place in the cycle of gradual refresh.

  bool lists_references() const { return past_distances[0] != 0; }
  /// Whether a decoder can start here, so that a sequence header comes before it.
  bool is_entry() const { return type == FrameType::kI || (type == FrameType::kP && refresh_phase == 0); }

  bool operator==(const FrameHeader&) const = default;
};

/// Superblocks, numbered in raster order.
struct SuperblockRange {
  int first = 0;
  int end = 0;

  bool operator==(const SuperblockRange&) const = default;
};

/// What a frame's unit starts with. Only in a resilient stream can a frame have more than one slice.
struct SliceHeader {
  FrameHeader frame;
  SuperblockRange superblocks;  ///< If they start within a row, they end in it.

  bool operator==(const SliceHeader&) const = default;
};

/// The picture's width and height in superblocks.
Size superblock_grid(const SequenceHeader& sequence);

/// What FrameHeader::refresh_phase is for a frame of this type and display index.
std::optional<int> refresh_phase_of(const SequenceHeader& sequence, const FrameHeader& header);

void append_slice_header(const SequenceHeader& sequence, const SliceHeader& header, std::vector<uint8_t>& bytes);

/// Takes the header off the front of `bytes`. Gives nothing if it is invalid. `anchor` is the display index of the last
/// I or P frame before it in the stream; if that is wrong, the frame's may come out negative.
std::optional<SliceHeader> take_slice_header(std::span<const uint8_t>& bytes, const SequenceHeader& sequence,
                                             int64_t anchor);

}  // namespace zoe

#include "common/stream/frame_header.h"

#include <algorithm>

#include "common/dsp/pixel.h"
#include "common/picture.h"
#include "common/stream/bit_io.h"
#include "common/stream/sequence_header.h"

namespace zoe {
namespace {

/// A resilient frame sends this many low bits of its display index,
constexpr int kIndexBits = 10;
/// and lies less than this far before the last anchor. The rest of the span is for losses.
constexpr int kFurthestBack = 256;

template <class Coder>
void code_fades(Coder& coder, std::array<Fade, kFadedReferences>& fades) {
  if (coder.bits(1, fades != std::array<Fade, kFadedReferences>{}) == 0) return;
  for (Fade& fade : fades) {
    code_field(coder, 9, fade.luma_gain);
    code_offset_field(coder, 10, -512, fade.luma_offset);
    code_field(coder, 9, fade.chroma_gain);
  }
}

template <class Coder>
void code_grain(Coder& coder, std::optional<Grain>& sent) {
  if (!code_presence(coder, sent)) return;
  Grain& grain = sent.value();
  code_field(coder, 16, grain.seed);
  for (uint8_t& strength : grain.luma_strengths) code_field(coder, 8, strength);
  for (uint8_t& strength : grain.chroma_strengths) code_field(coder, 8, strength);
  if (!grain.is_visible()) return;
  for (Grain::Shape& shape : grain.shapes) {
    for (auto& weights : shape) {
      for (int8_t& weight : weights) code_field(coder, 8, weight);
    }
  }
}

template <class Coder>
void code_network(Coder& coder, NetworkSize& network) {
  if (coder.bits(1, network != NetworkSize::kNone) == 0) return;
  network = coder.bits(1, network == NetworkSize::kLarge) != 0 ? NetworkSize::kLarge : NetworkSize::kSmall;
}

/// The distances after the first, each as a step from the last.
template <class Coder>
void code_further_distances(Coder& coder, std::span<int> distances) {
  for (size_t i = 1; i < distances.size() && coder.bits(1, distances[i] != 0) != 0; ++i)
    distances[i] = distances[i - 1] + code_gamma(coder, distances[i] - distances[i - 1]);
}

template <class Coder>
void code_distances(Coder& coder, FrameHeader& header) {
  const auto past = std::span(header.past_distances).first(header.past_references);
  past[0] = code_gamma(coder, past[0]);
  code_further_distances(coder, past);
  if (header.type != FrameType::kB) return;
  const auto future = std::span(header.future_distances).first(header.future_references);
  future[0] = coder.bits(1, future[0] == past[0]) != 0 ? past[0] : code_gamma(coder, future[0]);
  code_further_distances(coder, future);
}

template <class Coder>
void code_superblocks(Coder& coder, int count, SuperblockRange& range) {
  if (coder.bits(1, range != SuperblockRange{0, count}) == 0) return;
  const int bits = std::bit_width(static_cast<unsigned>(count - 1));
  code_field(coder, bits, range.first);
  code_offset_field(coder, bits, 1, range.end);
}

bool is_slice(SuperblockRange range, Size grid) {
  const int column = range.first % grid.width;
  const int furthest_end = column == 0 ? grid.area() : std::min(range.first - column + grid.width, grid.area());
  return range.first < range.end && range.end <= furthest_end;
}

/// Returns whether the display index is sent in full.
template <class Coder>
bool code_frame_header(Coder& coder, const SequenceHeader& sequence, FrameHeader& header) {
  code_field(coder, 2, header.type);
  code_field(coder, 6, header.qp);
  code_field(coder, 1, header.screen_content);
  if (header.type == FrameType::kI || !sequence.is_resilient()) code_offset_field(coder, 6, 1, header.gap);
  const bool may_start_cycle = header.type == FrameType::kP && sequence.refresh_period > 0;
  const bool has_full_index =
      header.type == FrameType::kI || (may_start_cycle && coder.bits(1, header.is_entry()) != 0);
  if (has_full_index) {
    code_number(coder, header.display_index);
  } else if (sequence.is_resilient()) {
    code_field(coder, kIndexBits, header.display_index);
  }
  if (header.type == FrameType::kI) return true;
  code_offset_field(coder, 2, 1, header.past_references);
  if (header.type == FrameType::kB) {
    code_offset_field(coder, 1, 1, header.future_references);
    code_field(coder, 3, header.level);
    code_field(coder, 1, header.is_reference);
  }
  code_fades(coder, header.fades);
  if (sequence.is_resilient()) code_distances(coder, header);
  return has_full_index;
}

/// The fields that release 1.0 lacks.
template <class Coder>
void code_later_tools(Coder& coder, const SequenceHeader& sequence, FrameHeader& header) {
  if (sequence.tools.has(Tool::kNeuralFilter) && header.is_reference) code_network(coder, header.network);
  if (sequence.tools.has(Tool::kFilmGrain) && header.type != FrameType::kB) code_grain(coder, header.grain);
  if (sequence.tools.has(Tool::kRecall) && header.type == FrameType::kP && header.screen_content) {
    code_field(coder, 1, header.remembers);
    code_field(coder, 3, header.recalls);
  }
}

/// Fills in what a resilient P or B frame leaves out. Returns whether it is valid.
bool complete_resilient_header(const SequenceHeader& sequence, int64_t anchor, bool has_full_index,
                               FrameHeader& header) {
  const int64_t earliest = anchor - kFurthestBack + 1;
  if (!has_full_index) header.display_index = earliest + ((header.display_index - earliest) & ((1 << kIndexBits) - 1));
  header.gap = header.type == FrameType::kP
                   ? header.past_distances[0]
                   : static_cast<int>(std::clamp<int64_t>(anchor - header.display_index, 1, kMaxReorder));
  header.refresh_phase = refresh_phase_of(sequence, header);
  return header.is_entry() == has_full_index && header.past_distances[0] <= kMaxReorder &&
         std::ranges::max(header.future_distances) <= kMaxReorder;
}

}  // namespace

Size superblock_grid(const SequenceHeader& sequence) {
  const Geometry& geometry = sequence.format.geometry;
  return {divide_up(geometry.width, kSuperblockSize), divide_up(geometry.height, kSuperblockSize)};
}

std::optional<int> refresh_phase_of(const SequenceHeader& sequence, const FrameHeader& header) {
  if (sequence.refresh_period == 0 || header.type == FrameType::kI || header.display_index < 1) return std::nullopt;
  return static_cast<int>((header.display_index - 1) % sequence.refresh_period);
}

void append_slice_header(const SequenceHeader& sequence, const SliceHeader& header, std::vector<uint8_t>& bytes) {
  BitWriter writer(bytes);
  SliceHeader fields = header;
  code_frame_header(writer, sequence, fields.frame);
  code_later_tools(writer, sequence, fields.frame);
  if (sequence.is_resilient()) code_superblocks(writer, superblock_grid(sequence).area(), fields.superblocks);
}

std::optional<SliceHeader> take_slice_header(std::span<const uint8_t>& bytes, const SequenceHeader& sequence,
                                             int64_t anchor) {
  BitReader reader(bytes);
  const Size grid = superblock_grid(sequence);
  SliceHeader slice{{}, {0, grid.area()}};
  FrameHeader& header = slice.frame;
  const bool has_full_index = code_frame_header(reader, sequence, header);
  code_later_tools(reader, sequence, header);
  if (sequence.is_resilient()) code_superblocks(reader, grid.area(), slice.superblocks);
  const bool level_fits = (header.type == FrameType::kB) == (header.level > 0);
  if (reader.overran() || header.type > FrameType::kB || !level_fits || !is_slice(slice.superblocks, grid))
    return std::nullopt;
  if (header.lists_references()) {
    if (!complete_resilient_header(sequence, anchor, has_full_index, header)) return std::nullopt;
  } else if (header.type != FrameType::kI) {
    header.display_index = anchor + (header.type == FrameType::kP ? header.gap : -header.gap);
  }
  bytes = bytes.subspan(reader.bytes_used());
  return slice;
}

}  // namespace zoe

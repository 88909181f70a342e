#include "common/stream/frame_header.h"

#include "common/stream/bit_io.h"

namespace zoe {
namespace {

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
void code_frame_header(Coder& coder, FrameHeader& header) {
  code_field(coder, 2, header.type);
  code_field(coder, 6, header.qp);
  code_field(coder, 1, header.screen_content);
  code_offset_field(coder, 6, 1, header.gap);
  if (header.type == FrameType::kI) {
    code_number(coder, header.display_index);
    return;
  }
  code_offset_field(coder, 2, 1, header.past_references);
  if (header.type == FrameType::kB) {
    code_offset_field(coder, 1, 1, header.future_references);
    code_field(coder, 3, header.level);
    code_field(coder, 1, header.is_reference);
  }
  code_fades(coder, header.fades);
}

}  // namespace

void append_frame_header(const FrameHeader& header, std::vector<uint8_t>& bytes) {
  BitWriter writer(bytes);
  FrameHeader fields = header;
  code_frame_header(writer, fields);
}

std::optional<FrameHeader> take_frame_header(std::span<const uint8_t>& bytes, int64_t anchor) {
  BitReader reader(bytes);
  FrameHeader header;
  code_frame_header(reader, header);
  if (header.type != FrameType::kI)
    header.display_index = anchor + (header.type == FrameType::kP ? header.gap : -header.gap);
  const bool level_fits = (header.type == FrameType::kB) == (header.level > 0);
  if (reader.overran() || header.type > FrameType::kB || !level_fits || header.display_index < 0) return std::nullopt;
  bytes = bytes.subspan(reader.bytes_used());
  return header;
}

}  // namespace zoe

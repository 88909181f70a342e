#include "common/stream/sequence_header.h"

#include <string>

#include "common/error.h"
#include "common/stream/bit_io.h"

namespace zoe {
namespace {

template <class Coder>
void code_coding_parameters(Coder& coder, SequenceHeader& header) {
  const uint64_t wanted = header.tools.bits();
  uint64_t tools = coder.bits(32, static_cast<uint32_t>(wanted));
  if (coder.bits(1, wanted >> 32 != 0) != 0) tools |= uint64_t{coder.bits(16, wanted >> 32)} << 32;
  header.tools = ToolSet(tools);
  Geometry& geometry = header.format.geometry;
  code_offset_field(coder, 14, 1, geometry.width);
  code_offset_field(coder, 14, 1, geometry.height);
  code_field(coder, 2, geometry.chroma);
  code_offset_field(coder, 3, 8, geometry.bit_depth);
  code_offset_field(coder, 2, 1, header.vector_shift);
  code_offset_field(coder, 2, 1, header.max_binary_depth);
  code_offset_field(coder, 2, 3, header.log2_qp_group);
  code_offset_field(coder, 4, -8, header.chroma_qp_offset);
  code_field(coder, 1, header.entropy);
  code_field(coder, 1, header.weighting_matrix);
  code_field(coder, 1, header.lossless);
  code_field(coder, 1, header.picture_hashes);
  if (header.is_resilient()) code_number(coder, header.refresh_period);
}

template <class Coder>
void code_description(Coder& coder, VideoFormat& format) {
  for (Rational* ratio : {&format.frame_rate, &format.sample_aspect}) {
    code_number(coder, ratio->num);
    code_number(coder, ratio->den);
  }
  code_field(coder, 2, format.range);
  code_field(coder, 3, format.siting);
  code_field(coder, 3, format.field_order);
  if (coder.bits(1, format.colour != ColourDescription{}) != 0) {
    for (uint8_t* code : {&format.colour.primaries, &format.colour.transfer, &format.colour.matrix})
      code_field(coder, 8, *code);
  }
  if (code_presence(coder, format.mastering_display)) {
    for (uint16_t& coordinate : format.mastering_display->chromaticities) code_field(coder, 16, coordinate);
    code_number(coder, format.mastering_display->max_luminance);
    code_number(coder, format.mastering_display->min_luminance);
  }
  if (code_presence(coder, format.content_light)) {
    code_field(coder, 16, format.content_light->max_content);
    code_field(coder, 16, format.content_light->max_frame_average);
  }
}

bool is_valid(const SequenceHeader& header) {
  const VideoFormat& format = header.format;
  const bool leans_on_the_past = header.tools.has(Tool::kInheritedContexts) ||
                                 header.tools.has(Tool::kTemporalMotion) || header.tools.has(Tool::kRecall);
  // The neural filter would reach across the front of a gradual refresh.
  if (header.refresh_period != 0 && header.tools.has(Tool::kNeuralFilter)) return false;
  if (header.tools.has(Tool::kNeuralOdds) && (header.lossless || header.entropy == Entropy::kHuffman)) return false;
  if (header.is_resilient() && (leans_on_the_past || header.refresh_period < 0)) return false;
  return (format.geometry.bit_depth == 8 || format.geometry.bit_depth == 10) && header.vector_shift >= 2 &&
         (header.entropy == Entropy::kArithmetic || (!header.lossless && !header.tools.has(Tool::kTrellisQuantiser))) &&
         format.frame_rate.num != 0 && format.frame_rate.den != 0 && format.range <= ColourRange::kFull &&
         format.siting <= ChromaSiting::kBottom && format.field_order <= FieldOrder::kUnspecified;
}

}  // namespace

std::vector<uint8_t> serialise(const SequenceHeader& header) {
  std::vector<uint8_t> bytes;
  BitWriter writer(bytes);
  SequenceHeader fields = header;
  writer.bits(8, kFormatVersion);
  code_coding_parameters(writer, fields);
  code_description(writer, fields.format);
  return bytes;
}

SequenceHeader parse_sequence_header(std::span<const uint8_t> bytes) {
  BitReader reader(bytes);
  if (const uint32_t version = reader.bits(8); version != kFormatVersion) {
    throw StreamError("the stream has format version " + std::to_string(version) + " and this decoder reads version " +
                      std::to_string(kFormatVersion) + "; use a newer Zoetrope");
  }
  SequenceHeader header;
  code_coding_parameters(reader, header);
  if (const uint64_t unknown = header.tools.without(format_tools()).bits(); unknown != 0) {
    throw StreamError("the stream uses coding tool number " + std::to_string(std::countr_zero(unknown)) +
                      ", which this decoder lacks; use a newer Zoetrope");
  }
  // Whatever follows the description is metadata of a later release, and is skipped.
  code_description(reader, header.format);
  if (reader.overran() || !is_valid(header))
    throw StreamError("the stream's header is invalid; encode the video again");
  return header;
}

}  // namespace zoe

#include "lab/textbook/study/zoetrope.h"

#include <array>

#include "decoder/decoder.h"
#include "encoder/encoder.h"
#include "lab/textbook/study/footage.h"

namespace zoe::textbook {
namespace {

constexpr std::array kZoetropeQps{47, 41, 35, 29, 23, 17, 11};

Bytes zoetrope_stream(const LumaClip& clip, const EncoderSettings& settings) {
  const ClipShape& shape = clip.shape();
  Encoder encoder({.geometry = {shape.width, shape.height, ChromaFormat::kGrey, shape.bits}}, settings);
  Bytes stream;
  const auto append = [&](const Bytes& bytes) { stream.insert(stream.end(), bytes.begin(), bytes.end()); };
  const auto drain = [&] {
    while (const std::optional<EncodedFrame> frame = encoder.receive()) append(frame->packet);
  };
  for (int frame = 0; frame < shape.frames; ++frame) {
    const std::shared_ptr<Picture> picture = encoder.blank_picture();
    copy_luma(clip, frame, *picture);
    encoder.send(picture);
    drain();
  }
  encoder.finish();
  drain();
  append(encoder.end_marker());
  return stream;
}

template <class Use>
void for_each_decoded_frame(const Bytes& stream, const DecoderSettings& settings, Use use) {
  Decoder decoder(settings);
  decoder.send(stream);
  decoder.finish();
  while (const std::optional<DecodedFrame> frame = decoder.receive()) use(*frame);
  require(decoder.take_faults().empty(), "the codec cannot decode its own stream; please report this bug");
}

/// On one thread, because a study runs many methods at once.
template <bool kAllIntra>
void encode_zoetrope(const LumaClip& clip, int qp, BitWriter& out) {
  EncoderSettings settings;
  settings.qp = qp;
  settings.threads = 1;
  if (kAllIntra) settings.keyint = 1;
  out.put_bytes(zoetrope_stream(clip, settings));
}

LumaClip decode_zoetrope(BitReader& in, const ClipShape& shape, int /*qp*/) {
  LumaClip clip({shape.width, shape.height, 0});
  for_each_decoded_frame(in.get_bytes(), {.threads = 1},
                         [&](const DecodedFrame& frame) { append_luma(*frame.picture, clip); });
  return clip;
}

}  // namespace

const LossyMethod kZoetropeIntra{"zoetrope-intra",
                                 "Zoetrope with every frame coded on its own, like all the above",
                                 {"qp", kZoetropeQps},
                                 encode_zoetrope<true>,
                                 decode_zoetrope};

const LossyMethod kZoetrope{"zoetrope",
                            "Zoetrope with its default settings, which predict from other frames",
                            {"qp", kZoetropeQps},
                            encode_zoetrope<false>,
                            decode_zoetrope};

CodecCoefficients codec_coefficients(const LumaClip& clip, int qp, int threads) {
  EncoderSettings settings;
  settings.qp = qp;
  settings.threads = threads;
  CodecCoefficients result{{{}, 1}};
  for_each_decoded_frame(zoetrope_stream(clip, settings), {.threads = threads, .inspect = true},
                         [&](const DecodedFrame& frame) {
                           result.codec_bits += frame.inspection->bits.coefficients;
                           for (const InspectedBlock& block : frame.inspection->blocks) {
                             for (const int level : block.levels) result.levels.symbols.push_back(fold_sign(level));
                           }
                         });
  for (const Symbol symbol : result.levels.symbols)
    result.levels.bits = std::max(result.levels.bits, bits_for(symbol + 1));
  return result;
}

}  // namespace zoe::textbook

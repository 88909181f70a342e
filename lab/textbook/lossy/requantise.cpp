// Requantising keeps only the upper bits of each sample, and decodes to the middle of the range that they leave open.
// Each bit is worth 6 dB. With few bits, smooth areas break into visible contours.

#include <array>

#include "lab/textbook/lossy/method.h"

namespace zoe::textbook {
namespace {

constexpr std::array kKeptBits{1, 2, 3, 4, 5, 6};

void encode_requantised(const LumaClip& clip, int bits, BitWriter& out) {
  for (const int sample : clip.samples()) out.put(sample >> (8 - bits), bits);
}

LumaClip decode_requantised(BitReader& in, const ClipShape& shape, int bits) {
  const int step = 256 >> bits;
  LumaClip clip(shape);
  in_scan_order(shape, [&](Position at) { clip.set(at, static_cast<int>(in.get(bits)) * step + step / 2); });
  return clip;
}

}  // namespace

const LossyMethod kRequantise{
    "requantise", "Only the upper bits of each sample", {"bits", kKeptBits}, encode_requantised, decode_requantised};

}  // namespace zoe::textbook

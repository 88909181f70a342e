#include "lab/textbook/lossy/jpeg.h"

#include "lab/textbook/lossy/method.h"

namespace zoe::textbook {
namespace {

/// Table K.1 of the standard.
constexpr JpegSteps kLuminanceSteps{
    16, 11, 10, 16, 24,  40,  51,  61,   //
    12, 12, 14, 19, 26,  58,  60,  55,   //
    14, 13, 16, 24, 40,  57,  69,  56,   //
    14, 17, 22, 29, 51,  87,  80,  62,   //
    18, 22, 37, 56, 68,  109, 103, 77,   //
    24, 35, 55, 64, 81,  104, 113, 92,   //
    49, 64, 78, 87, 103, 121, 120, 101,  //
    72, 92, 95, 98, 112, 100, 103, 99,
};

constexpr std::array kJpegQualities{5, 10, 25, 50, 75, 90, 95};

/// Motion JPEG: a file for each frame, after its length.
void encode_jpeg(const LumaClip& clip, int quality, BitWriter& out) {
  for (int frame = 0; frame < clip.shape().frames; ++frame) out.put_bytes(write_jpeg(clip, frame, quality));
}

LumaClip decode_jpeg(BitReader& in, const ClipShape& shape, int /*quality*/) {
  LumaClip clip(shape);
  for (int frame = 0; frame < shape.frames; ++frame) {
    const LumaClip picture = read_jpeg(in.get_bytes());
    in_scan_order(picture.shape(), [&](Position at) { clip.set({at.x, at.y, frame}, picture[at]); });
  }
  return clip;
}

}  // namespace

JpegSteps jpeg_steps(int quality) {
  const int percent = quality < 50 ? 5000 / quality : 200 - 2 * quality;
  JpegSteps steps = kLuminanceSteps;
  for (int& step : steps) step = std::clamp((step * percent + 50) / 100, 1, 255);
  return steps;
}

std::vector<int> jpeg_quantise(const Spectrum& spectrum, const JpegSteps& steps) {
  std::vector<int> levels(kDctArea);
  for (int i = 0; i < kDctArea; ++i) levels[i] = rounded(spectrum[kZigzag[i]] / steps[kZigzag[i]]);
  return levels;
}

Spectrum jpeg_dequantise(std::span<const int> levels, const JpegSteps& steps) {
  Spectrum spectrum{};
  for (int i = 0; i < kDctArea; ++i) spectrum[kZigzag[i]] = levels[i] * steps[kZigzag[i]];
  return spectrum;
}

const LossyMethod kJpeg{
    "jpeg", "Baseline JPEG, a file for each frame", {"quality", kJpegQualities}, encode_jpeg, decode_jpeg};

}  // namespace zoe::textbook

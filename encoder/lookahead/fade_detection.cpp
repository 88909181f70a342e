#include "encoder/lookahead/fade_detection.h"

#include <cmath>

#include "encoder/search/block_matcher.h"
#include "encoder/search/motion_field.h"

namespace zoe {
namespace {

/// Smaller changes than these, at 8 bits, are what ordinary motion does to a picture's statistics.
constexpr double kLeastShift = 1;
constexpr double kLeastStretch = 0.02;
/// A fade must leave no more than this share of the thumbnail's mismatch.
constexpr double kWorthwhile = 0.85;

int gain_between(double spread, double reference_spread) {
  constexpr double kFloor = 0.25;
  return std::min(static_cast<int>(std::lround(Fade::kUnitGain * (spread + kFloor) / (reference_spread + kFloor))),
                  4 * Fade::kUnitGain - 1);
}

template <class Pixel>
double mismatch(const Kernels<Pixel>& kernels, const Picture& picture, const Picture& reference) {
  constexpr int kRange = 32;
  double sum = 0;
  Displacement previous;
  for (int row = 0; row < divide_up(picture.geometry().height, kSearchBlockSize); ++row) {
    for (int column = 0; column < divide_up(picture.geometry().width, kSearchBlockSize); ++column) {
      BlockMatcher<Pixel> matcher(kernels, picture, reference, search_block(column, row), kRange, {}, 1);
      matcher.consider({});
      matcher.consider(previous);
      matcher.search_diamond();
      previous = matcher.best();
      sum += matcher.best_cost();
    }
  }
  return sum;
}

}  // namespace

Fade detect_fade(const SourceFrame& frame, const SourceFrame& reference, CpuLevel cpu) {
  const Tone& now = frame.tone;
  const Tone& then = reference.tone;
  if (std::abs(now.luma_mean - then.luma_mean) < kLeastShift &&
      std::abs(now.luma_spread - then.luma_spread) < kLeastStretch * then.luma_spread)
    return {};
  Fade fade;
  fade.luma_gain = gain_between(now.luma_spread, then.luma_spread);
  const double offset = now.luma_mean - 128 - (then.luma_mean - 128) * fade.luma_gain / Fade::kUnitGain;
  fade.luma_offset = std::clamp(static_cast<int>(std::lround(offset * (1 << Fade::kOffsetBits))), -512, 511);
  // Chroma either fades with luma or stays as it is.
  const int chroma_gain = gain_between(now.chroma_spread, then.chroma_spread);
  if (std::abs(chroma_gain - fade.luma_gain) < std::abs(chroma_gain - Fade::kUnitGain))
    fade.chroma_gain = fade.luma_gain;

  Picture faded(reference.thumbnail().geometry());
  apply_fade(fade, reference.thumbnail(), faded);
  return with_pixel_type(faded.geometry(), [&]<class Pixel>(Pixel) {
    const Kernels<Pixel>& kernels = kernels_for<Pixel>(cpu);
    return mismatch(kernels, frame.thumbnail(), faded) <
                   kWorthwhile * mismatch(kernels, frame.thumbnail(), reference.thumbnail())
               ? fade
               : Fade{};
  });
}

}  // namespace zoe

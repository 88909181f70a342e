// Bit planes cut a grey picture into black-and-white ones, for coders made for those. The upper planes have large even
// areas and the lower ones are noise. In plain binary the step from 127 to 128 flips every plane; in Gray code, one.

#include "lab/textbook/predictors/bit_planes.h"

#include "lab/textbook/predictors/predictor.h"

namespace zoe::textbook {
namespace {

constexpr int plain_binary(int number) { return number; }

template <int (*kToCode)(int)>
Residual split_planes(const LumaClip& clip) {
  Residual residual;
  for (int plane = clip.shape().bits - 1; plane >= 0; --plane) {
    Message& bits = residual.parts.emplace_back(Message{{}, 1, static_cast<size_t>(clip.shape().width)});
    for (const int sample : clip.samples()) bits.symbols.push_back(kToCode(sample) >> plane & 1);
  }
  return residual;
}

template <int (*kFromCode)(int)>
LumaClip join_planes(const Residual& residual, const ClipShape& shape) {
  LumaClip clip(shape);
  size_t next = 0;
  in_scan_order(shape, [&](Position at) {
    int code = 0;
    for (const Message& bits : residual.parts) code = 2 * code + static_cast<int>(bits.symbols[next]);
    clip.set(at, kFromCode(code));
    ++next;
  });
  return clip;
}

}  // namespace

const Predictor kBinaryPlanes{"binary-planes", "Each bit of the samples as a black-and-white picture of its own",
                              split_planes<plain_binary>, join_planes<plain_binary>};

const Predictor kGrayPlanes{"gray-planes", "The bit planes of the samples' Gray codes", split_planes<to_gray_code>,
                            join_planes<from_gray_code>};

}  // namespace zoe::textbook

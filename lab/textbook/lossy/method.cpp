#include "lab/textbook/lossy/method.h"

namespace zoe::textbook {

std::vector<MethodFamily> lossy_families() {
  return {
      {"Sample by sample",
       {&kRequantise, &kSubsample, &kDeltaModulation, &kAdaptiveDeltaModulation, &kDpcm, &kAdaptiveDpcm}},
      {"Along scan lines", {&kZeroOrderPrediction, &kFirstOrderPrediction, &kFan, &kAztec, &kCorner}},
      {"Blocks and transforms", {&kBtc, &kAmbtc, &kZonalDct, &kThresholdDct, &kJpeg}},
      {"Vector quantisation",
       {&kFullSearchVq, &kTreeVq, &kGainShapeVq, &kMeanResidualVq, &kInterpolativeVq, &kClassifiedVq, &kFiniteStateVq}},
  };
}

Bytes encode_lossy(const LossyMethod& method, const LumaClip& clip, int setting) {
  const ClipShape& shape = clip.shape();
  BitWriter out;
  for (const int number : {shape.width, shape.height, shape.frames, setting}) out.put_number(number);
  method.encode(clip, setting, out);
  return out.bytes();
}

LumaClip decode_lossy(const LossyMethod& method, std::span<const uint8_t> stream) {
  BitReader in(stream);
  const auto number = [&] { return static_cast<int>(in.get_number()); };
  const ClipShape shape{number(), number(), number()};
  const int setting = number();
  return method.decode(in, shape, setting);
}

}  // namespace zoe::textbook

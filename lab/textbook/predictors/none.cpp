// No prediction: the coders get the samples themselves, which are spread over nearly the whole alphabet.

#include "lab/textbook/predictors/predictor.h"

namespace zoe::textbook {
namespace {

Residual samples_as_symbols(const LumaClip& clip) {
  const ClipShape& shape = clip.shape();
  return {{{Symbols(clip.samples().begin(), clip.samples().end()), shape.bits, static_cast<size_t>(shape.width)}}};
}

LumaClip symbols_as_samples(const Residual& residual, const ClipShape& shape) {
  LumaClip clip(shape);
  size_t next = 0;
  in_scan_order(shape, [&](Position at) { clip.set(at, static_cast<int>(residual.parts[0].symbols[next++])); });
  return clip;
}

}  // namespace

const Predictor kNoPrediction{"none", "The samples as they are", samples_as_symbols, symbols_as_samples};

}  // namespace zoe::textbook

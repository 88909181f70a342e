#pragma once

#include "lab/textbook/lossy/method.h"
#include "lab/textbook/predictors/predictor.h"

// The project's own codec, given the same grey pictures as the textbook methods.

namespace zoe::textbook {

extern const LossyMethod kZoetropeIntra;
extern const LossyMethod kZoetrope;

struct CodecCoefficients {
  Message levels;         ///< Block after block, each in its scan order, with the signs folded in.
  double codec_bits = 0;  ///< What the codec's own entropy coder spent on them.
};

CodecCoefficients codec_coefficients(const LumaClip& clip, int qp, int threads);

}  // namespace zoe::textbook

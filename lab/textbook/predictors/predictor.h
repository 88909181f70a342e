#pragma once

#include <array>
#include <span>
#include <string_view>

#include "lab/textbook/bit_stream.h"
#include "lab/textbook/coders/message.h"
#include "lab/textbook/luma_clip.h"

namespace zoe::textbook {

/// What is left to code after prediction.
struct Residual {
  std::vector<Message> parts;  ///< Each is coded on its own. There is one, except with bit planes.
  Bytes side_information{};    ///< Such as weights or motion vectors.
};

/// A reversible step that makes a clip easier to code.
struct Predictor {
  std::string_view name;
  std::string_view summary;
  Residual (*analyse)(const LumaClip& clip);
  LumaClip (*restore)(const Residual& residual, const ClipShape& shape);
};

extern const Predictor kNoPrediction;
extern const Predictor kLeftDifference;
extern const std::array<Predictor, 7> kLosslessJpeg;
extern const Predictor kLeastSquares;
extern const Predictor kPreviousFrame;
extern const Predictor kMotionCompensated;
extern const Predictor kBinaryPlanes;
extern const Predictor kGrayPlanes;

std::vector<const Predictor*> all_predictors();

/// The errors of `predict(clip, position)`, which may look only at samples before that position. They are taken modulo
/// the range of samples, which loses nothing and keeps the alphabet as small as it was.
template <class Predict>
Message prediction_errors(const LumaClip& clip, Predict predict) {
  const ClipShape& shape = clip.shape();
  Message errors{{}, shape.bits, static_cast<size_t>(shape.width)};
  in_scan_order(shape, [&](Position at) {
    const int error = clip[at] - predict(clip, at);
    errors.symbols.push_back(fold_sign(((error + shape.mid_grey()) & shape.max_sample()) - shape.mid_grey()));
  });
  return errors;
}

/// Undoes prediction_errors(), by making the same predictions from the samples restored so far.
template <class Predict>
LumaClip add_predictions(const Message& errors, const ClipShape& shape, Predict predict) {
  LumaClip clip(shape);
  size_t next = 0;
  in_scan_order(shape, [&](Position at) {
    clip.set(at, (predict(clip, at) + unfold_sign(errors.symbols[next++])) & shape.max_sample());
  });
  return clip;
}

/// A predictor that is just a formula, with no side information.
template <int (*kPredict)(const LumaClip&, Position)>
constexpr Predictor fixed_predictor(std::string_view name, std::string_view summary) noexcept {
  return {name, summary, [](const LumaClip& clip) { return Residual{{prediction_errors(clip, kPredict)}}; },
          [](const Residual& residual, const ClipShape& shape) {
            return add_predictions(residual.parts[0], shape, kPredict);
          }};
}

}  // namespace zoe::textbook

// Frame differencing: each sample will be as it was a frame ago. Nothing is better where the picture stands still.

#include "lab/textbook/predictors/lossless_jpeg.h"
#include "lab/textbook/predictors/predictor.h"

namespace zoe::textbook {
namespace {

int predict_from_previous_frame(const LumaClip& clip, Position at) {
  return at.frame > 0 ? clip[{at.x, at.y, at.frame - 1}] : predict_jpeg<7>(clip, at);
}

}  // namespace

const Predictor kPreviousFrame = fixed_predictor<predict_from_previous_frame>(
    "previous-frame", "The same place a frame earlier; the first frame uses jpeg-7");

}  // namespace zoe::textbook

// The simplest prediction: each sample will be like the one to its left. Lines do not depend on each other.

#include "lab/textbook/predictors/predictor.h"

namespace zoe::textbook {
namespace {

int predict_from_left(const LumaClip& clip, Position at) {
  return at.x > 0 ? clip[at.moved(-1, 0)] : clip.shape().mid_grey();
}

}  // namespace

const Predictor kLeftDifference =
    fixed_predictor<predict_from_left>("left", "The sample to the left; each line starts from mid-grey");

}  // namespace zoe::textbook

#include "lab/textbook/predictors/predictor.h"

namespace zoe::textbook {

std::vector<const Predictor*> all_predictors() {
  std::vector<const Predictor*> predictors{&kNoPrediction, &kLeftDifference};
  for (const Predictor& predictor : kLosslessJpeg) predictors.push_back(&predictor);
  predictors.insert(predictors.end(),
                    {&kLeastSquares, &kPreviousFrame, &kMotionCompensated, &kBinaryPlanes, &kGrayPlanes});
  return predictors;
}

}  // namespace zoe::textbook

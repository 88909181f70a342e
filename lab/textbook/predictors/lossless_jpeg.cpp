#include "lab/textbook/predictors/lossless_jpeg.h"

#include "lab/textbook/predictors/predictor.h"

namespace zoe::textbook {

const std::array<Predictor, 7> kLosslessJpeg{
    fixed_predictor<predict_jpeg<1>>("jpeg-1", "A, the sample to the left"),
    fixed_predictor<predict_jpeg<2>>("jpeg-2", "B, the sample above"),
    fixed_predictor<predict_jpeg<3>>("jpeg-3", "C, the sample above and to the left"),
    fixed_predictor<predict_jpeg<4>>("jpeg-4", "A + B - C"),
    fixed_predictor<predict_jpeg<5>>("jpeg-5", "A + (B - C) / 2"),
    fixed_predictor<predict_jpeg<6>>("jpeg-6", "B + (A - C) / 2"),
    fixed_predictor<predict_jpeg<7>>("jpeg-7", "(A + B) / 2"),
};

}  // namespace zoe::textbook

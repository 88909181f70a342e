#include "common/residual/lossless.h"

namespace zoe {

void decorrelate(const int16_t* residual, Size size, SamplePredictor predictor, int16_t* values) {
  const int width = size.width;
  for (int i = width + 1; i < size.area(); ++i) {
    values[i] = static_cast<int16_t>(residual[i] -
                                     predictor.inside(residual[i - 1], residual[i - width], residual[i - width - 1]));
  }
  values[0] = residual[0];
  for (int i = 1; i < width; ++i)
    values[i] = static_cast<int16_t>(residual[i] - predictor.in_first_row(residual[i - 1]));
  for (int i = width; i < size.area(); i += width)
    values[i] = static_cast<int16_t>(residual[i] - predictor.in_first_column(residual[i - width]));
}

template <class Pixel>
void add_lossless_residual(std::span<const Level> levels, Size size, SamplePredictor predictor,
                           PlaneView<Pixel> block) {
  std::array<int16_t, kSuperblockArea> samples;
  std::fill_n(samples.begin(), size.area(), 0);
  for (const Level level : levels) samples[level.rank] = level.value;
  const PlaneView<int16_t> residual{samples.data(), size.width};
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      int predicted = 0;
      if (x > 0 && y > 0) {
        predicted = predictor.inside(residual(x - 1, y), residual(x, y - 1), residual(x - 1, y - 1));
      } else if (x + y > 0) {
        predicted = y == 0 ? predictor.in_first_row(residual(x - 1, 0)) : predictor.in_first_column(residual(0, y - 1));
      }
      residual(x, y) = saturate_int16(residual(x, y) + predicted);
      block(x, y) = clip_pixel<Pixel>(block(x, y) + residual(x, y));
    }
  }
}

template void add_lossless_residual(std::span<const Level>, Size, SamplePredictor, PlaneView<uint8_t>);
template void add_lossless_residual(std::span<const Level>, Size, SamplePredictor, PlaneView<uint16_t>);

}  // namespace zoe

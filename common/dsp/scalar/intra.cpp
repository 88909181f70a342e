#include <numeric>
#include <utility>

#include "common/dsp/scalar/scalar.h"

namespace zoe::scalar {
namespace {

template <class Pixel, class Predictor>
void predict_leaning_to_edges(IntraEdges<Pixel> edges, Size size, PlaneView<Pixel> prediction, Predictor predictor) {
  const int scale = (log2_of(size.area()) - 2) / 4;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const int value = predictor(x, y);
      const int pull =
          edge_weight(x, scale) * (edges.left[y] - value) + edge_weight(y, scale) * (edges.above[x] - value);
      prediction(x, y) = static_cast<Pixel>(value + round_shift(pull, 6));
    }
  }
}

template <class Pixel>
void dc(IntraEdges<Pixel> edges, Size size, PlaneView<Pixel> prediction) {
  assert(accepts::block(size));
  const int count = size.width + size.height;
  const int sum = std::accumulate(edges.above, edges.above + size.width, 0) +
                  std::accumulate(edges.left, edges.left + size.height, 0);
  const int mean = (sum + count / 2) / count;
  predict_leaning_to_edges(edges, size, prediction, [mean](int, int) { return mean; });
}

template <class Pixel>
void planar(IntraEdges<Pixel> edges, Size size, PlaneView<Pixel> prediction) {
  assert(accepts::block(size));
  predict_leaning_to_edges(edges, size, prediction, [&](int x, int y) {
    const int across = (size.width - 1 - x) * edges.left[y] + (x + 1) * edges.above[size.width];
    const int down = (size.height - 1 - y) * edges.above[x] + (y + 1) * edges.left[size.height];
    return round_shift(across * size.height + down * size.width, log2_of(size.area()) + 1);
  });
}

template <class Pixel>
Pixel angular_sample(IntraEdges<Pixel> edges, const IntraDirection& direction, int x, int y) {
  const int position = (y + 1) * direction.slope;
  const Pixel* source = edges.above + x + (position >> 5) - 1;
  const auto& taps = (*direction.filters)[position & 31];
  int sum = 0;
  for (int tap = 0; tap < 4; ++tap) sum += taps[tap] * source[tap];
  const auto value = clip_pixel<Pixel>(round_shift(sum, 6));
  const int weight = direction.edge_scale < 0 ? 0 : edge_weight(x, direction.edge_scale);
  if (weight == 0) return value;
  const int pull = direction.slope == 0 ? edges.left[y] - edges.left[-1]
                                        : edges.left[y + round_shift((x + 1) * direction.inverse_slope, 9)] - value;
  return clip_pixel<Pixel>(value + round_shift(weight * pull, 6));
}

template <class Pixel>
void angular(IntraEdges<Pixel> edges, Size size, const IntraDirection& direction, PlaneView<Pixel> prediction) {
  assert(accepts::angular(size, direction));
  if (direction.transposed) std::swap(edges.above, edges.left);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      prediction(x, y) =
          direction.transposed ? angular_sample(edges, direction, y, x) : angular_sample(edges, direction, x, y);
    }
  }
}

}  // namespace

template <class Pixel>
void install(IntraKernels<Pixel>& kernels) {
  kernels = {.dc = dc<Pixel>, .planar = planar<Pixel>, .angular = angular<Pixel>};
}

template void install(IntraKernels<uint8_t>&);
template void install(IntraKernels<uint16_t>&);

}  // namespace zoe::scalar

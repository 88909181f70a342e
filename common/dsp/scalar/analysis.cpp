#include <cstdlib>

#include "common/dsp/scalar/scalar.h"

namespace zoe::scalar {
namespace {

template <class Pixel>
void halve(PlaneView<const Pixel> input, Size size, PlaneView<Pixel> output) {
  assert(accepts::halve(size));
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const PlaneView<const Pixel> quad = input.at(2 * x, 2 * y);
      output(x, y) = static_cast<Pixel>(round_shift(quad(0, 0) + quad(1, 0) + quad(0, 1) + quad(1, 1), 2));
    }
  }
}

template <class Pixel>
void sad_row(PlaneView<const Pixel> block, PlaneView<const Pixel> reference, int count, uint32_t* sads) {
  assert(accepts::sad_row(count));
  for (int position = 0; position < count; ++position) {
    uint32_t sum = 0;
    for (int y = 0; y < kSearchBlockSize; ++y) {
      for (int x = 0; x < kSearchBlockSize; ++x) sum += std::abs(block(x, y) - reference(x + position, y));
    }
    sads[position] = sum;
  }
}

void survivors(const BlockQuarters& block, PlaneView<const uint16_t> sums, int rows, uint16_t limit, uint32_t* masks) {
  for (int y = 0; y < rows; ++y) {
    masks[y] = 0;
    for (int x = 0; x < kEliminationRun; ++x) {
      int bound = 0;
      for (int i = 0; i < 4; ++i)
        bound += std::abs(block[i] - sums(x + i % 2 * kQuarterSize, y + i / 2 * kQuarterSize));
      masks[y] |= (std::min(bound, 65535) <= limit ? 1U : 0U) << x;
    }
  }
}

int multiply_q15(int a, int b) { return round_shift(a * b, 15); }

template <class Pixel>
void temporal_filter(PlaneView<const Pixel> block, Size size, std::span<const TemporalNeighbour<Pixel>> neighbours,
                     int tolerance, PlaneView<Pixel> output) {
  assert(accepts::temporal_filter(size, neighbours, tolerance));
  constexpr int kOne = 32767;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      int total_weight = kTemporalUnitWeight;
      int sum = 0;
      for (const TemporalNeighbour<Pixel>& neighbour : neighbours) {
        const int difference = neighbour.samples[y * size.width + x] - block(x, y);
        const int ratio = std::min(std::abs(difference), tolerance) * (kOne / tolerance);
        const int likeness = kOne - multiply_q15(ratio, ratio);
        const int weight = multiply_q15(multiply_q15(likeness, likeness), neighbour.weight);
        total_weight += weight;
        sum += weight * difference;
      }
      output(x, y) = static_cast<Pixel>((block(x, y) * total_weight + sum + total_weight / 2) / total_weight);
    }
  }
}

template <class Pixel>
void add_weighted(PlaneView<const Pixel> block, Size size, int16_t weight, PlaneView<int16_t> sums) {
  assert(accepts::mix(size));
  constexpr int kShift = log2_of(kUnitMixWeight) - (kMixBits - kBitDepth<Pixel>);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x)
      sums(x, y) = static_cast<int16_t>(sums(x, y) + round_shift((block(x, y) - kMidGrey<Pixel>)*weight, kShift));
  }
}

template <class Pixel>
void settle(PlaneView<const int16_t> sums, Size size, PlaneView<Pixel> output) {
  assert(accepts::mix(size));
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x)
      output(x, y) = clip_pixel<Pixel>(kMidGrey<Pixel> + round_shift(sums(x, y), kMixBits - kBitDepth<Pixel>));
  }
}

}  // namespace

template <class Pixel>
void install(AnalysisKernels<Pixel>& kernels) {
  kernels = {.halve = halve<Pixel>,
             .sad_row = sad_row<Pixel>,
             .survivors = survivors,
             .temporal_filter = temporal_filter<Pixel>,
             .add_weighted = add_weighted<Pixel>,
             .settle = settle<Pixel>};
}

template void install(AnalysisKernels<uint8_t>&);
template void install(AnalysisKernels<uint16_t>&);

}  // namespace zoe::scalar

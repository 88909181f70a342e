#include "metrics/plane_difference.h"

#include <array>
#include <numeric>
#include <utility>
#include <vector>

#include "common/dsp/kernels.h"

namespace zoe {
namespace {

using ssim::kBlock;
using ssim::moments_of;

constexpr int kLanes = 8;

/// Adds in a fixed order that vectorises. `scores` is a whole number of lanes, padded with 0.
double sum_of(const std::vector<float>& scores) {
  std::array<float, kLanes> lanes{};
  for (size_t x = 0; x < scores.size(); x += kLanes) {
    for (int lane = 0; lane < kLanes; ++lane) lanes[lane] += scores[x + lane];
  }
  return std::accumulate(lanes.begin(), lanes.end(), 0.0);
}

template <class Pixel>
PlaneDifference compare_blocks(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size blocks,
                               const ssim::Kernels<Pixel>& kernels) {
  constexpr int kMoments = 4;
  std::vector<int32_t> storage(size_t{2} * kMoments * blocks.width);
  const auto block_row = [rows = PlaneView<int32_t>{storage.data(), blocks.width}](int first) {
    return ssim::BlockRow{rows.row(first), rows.row(first + 1), rows.row(first + 2), rows.row(first + 3)};
  };
  ssim::BlockRow upper = block_row(0);
  ssim::BlockRow lower = block_row(kMoments);
  std::vector<float> scores(static_cast<size_t>(blocks.width + kLanes) / kLanes * kLanes);
  PlaneDifference total;
  for (int y = 0; y < blocks.height; ++y) {
    kernels.sum_blocks(a.at(0, y * kBlock), b.at(0, y * kBlock), blocks.width, lower);
    for (int x = 0; x < blocks.width; ++x) {
      total.squared_error += static_cast<uint32_t>(lower.squares[x] - 2 * lower.products[x]);
    }
    if (y > 0) {
      kernels.score_windows(upper, lower, blocks.width - 1, scores.data());
      total.ssim += sum_of(scores);
    }
    std::swap(upper, lower);
  }
  total.ssim /= Size{blocks.width - 1, blocks.height - 1}.area();
  return total;
}

}  // namespace

template <class Pixel>
PlaneDifference compare_planes(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size, CpuLevel cpu) {
  const auto squared_error = [&](const BlockRect& rect) {
    const auto sums = moments_of<uint64_t>(a, b, rect);
    return sums.squares - 2 * sums.products;
  };
  const Size blocks{size.width / kBlock, size.height / kBlock};
  if (blocks.width < 2 || blocks.height < 2) {
    const BlockRect whole{0, 0, size.width, size.height};
    return {squared_error(whole), ssim::score<Pixel, double>(moments_of<double>(a, b, whole), size.area())};
  }
  PlaneDifference difference = compare_blocks(a, b, blocks, kernels_for<Pixel>(cpu).ssim);
  const Size covered{blocks.width * kBlock, blocks.height * kBlock};
  difference.squared_error += squared_error({covered.width, 0, size.width - covered.width, covered.height});
  difference.squared_error += squared_error({0, covered.height, size.width, size.height - covered.height});
  return difference;
}

template PlaneDifference compare_planes(PlaneView<const uint8_t>, PlaneView<const uint8_t>, Size, CpuLevel);
template PlaneDifference compare_planes(PlaneView<const uint16_t>, PlaneView<const uint16_t>, Size, CpuLevel);

}  // namespace zoe

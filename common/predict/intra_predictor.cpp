#include "common/predict/intra_predictor.h"

#include <cstdlib>

#include "common/block_ops.h"
#include "common/predict/interpolation_filters.h"

namespace zoe {
namespace {

/// By steps away from the horizontal or vertical, in 1/32. They crowd near those, where edges are most common.
constexpr std::array<int, 17> kSlopes{0, 1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 23, 26, 29, 32};

constexpr auto kInverseSlopes = [] {
  std::array<int, kSlopes.size()> inverses{};
  for (size_t i = 1; i < kSlopes.size(); ++i) inverses[i] = (32 * 512 + kSlopes[i] / 2) / kSlopes[i];
  return inverses;
}();

/// Noise in the edge would streak across a large block, so directions further than this from an axis are smoothed.
int sharp_steps(Size size) {
  constexpr std::array<int, 5> kBySide{16, 14, 2, 0, 0};
  return kBySide[log2_of(size.area()) / 2 - 2];
}

template <class Pixel>
void blur(const Pixel* edge, int count, Pixel* blurred) {
  for (int i = 0; i < count; ++i)
    blurred[i] = static_cast<Pixel>(round_shift(edge[i - 1] + 2 * edge[i] + edge[i + 1], 2));
}

}  // namespace

template <class Pixel>
IntraPredictor<Pixel>::IntraPredictor(const Kernels<Pixel>& kernels, const Frame& frame, const Node& node, int plane)
    : kernels_(kernels.intra), is_luma_(plane == 0), is_enabled_(frame.uses(Tool::kIntraPrediction)) {
  const Picture& picture = frame.picture();
  const Geometry& geometry = picture.geometry();
  const BlockRect rect = plane_rect(node.rect, geometry, plane);
  size_ = rect.size();
  const PlaneView<const Pixel> block = picture.plane<Pixel>(plane).at(rect);
  const int longer = std::max(rect.width, rect.height);
  const int above_length = rect.width + longer;
  const int left_length = rect.height + longer;
  const int above_count =
      node.sees_above() ? std::min((node.above_end >> geometry.shift_x(plane)) - rect.x, above_length) : 0;
  const int left_count =
      node.sees_left() ? std::min((node.left_end >> geometry.shift_y(plane)) - rect.y, left_length) : 0;

  Pixel* above = above_.start();
  Pixel* left = left_.start();
  std::copy_n(block.row(-1), above_count, above);
  for (int y = 0; y < left_count; ++y) left[y] = block(-1, y);
  Pixel corner = kMidGrey<Pixel>;
  if (above_count > 0) {
    corner = left_count > 0 ? block(-1, -1) : above[0];
  } else if (left_count > 0) {
    corner = left[0];
  }
  above[-1] = left[-1] = corner;
  // What is missing repeats the last sample, as far as the filters' taps reach.
  std::fill(above + above_count, above + above_length + 3, above[above_count - 1]);
  std::fill(left + left_count, left + left_length + 3, left[left_count - 1]);
}

template <class Pixel>
void IntraPredictor<Pixel>::predict(int mode, PlaneView<Pixel> prediction) {
  if (!is_enabled_) {
    fill_grey(prediction, size_);
  } else if (mode == kPlanarMode) {
    predict_planar(prediction);
  } else if (mode == kDcMode) {
    kernels_.dc({above_.start(), left_.start()}, size_, prediction);
  } else {
    predict_angular(mode, prediction);
  }
}

template <class Pixel>
void IntraPredictor<Pixel>::predict_planar(PlaneView<Pixel> prediction) {
  if (!is_luma_ || size_.area() <= 32) {
    kernels_.planar({above_.start(), left_.start()}, size_, prediction);
    return;
  }
  Edge above;
  Edge left;
  blur(above_.start(), size_.width + 1, above.start());
  blur(left_.start(), size_.height + 1, left.start());
  kernels_.planar({above.start(), left.start()}, size_, prediction);
}

template <class Pixel>
void IntraPredictor<Pixel>::predict_angular(int mode, PlaneView<Pixel> prediction) {
  const bool transposed = mode < kDiagonalMode;
  const int steps = transposed ? kHorizontalMode - mode : mode - kVerticalMode;
  IntraDirection direction{
      .slope = steps < 0 ? -kSlopes[-steps] : kSlopes[steps],
      .inverse_slope = kInverseSlopes[std::abs(steps)],
      .transposed = transposed,
      .filters = is_luma_ && std::abs(steps) > sharp_steps(size_) ? &kSmoothFilters : &kCubicFilters};
  Pixel* main = transposed ? left_.start() : above_.start();
  const Pixel* side = transposed ? above_.start() : left_.start();
  const int side_length = transposed ? size_.width : size_.height;
  main[-2] = main[-1];
  if (steps < 0) {
    const int reach = 1 - ((side_length * direction.slope) >> 5);
    for (int i = 1; i < reach; ++i)
      main[-1 - i] = side[std::min(round_shift(i * direction.inverse_slope, 9), side_length) - 1];
  } else if (steps == 0) {
    direction.edge_scale = (log2_of(size_.area()) - 2) / 4;
  } else {
    direction.edge_scale = std::clamp(log2_of(side_length) + 8 - log2_of(3 * direction.inverse_slope - 2), -1, 2);
  }
  kernels_.angular({above_.start(), left_.start()}, size_, direction, prediction);
}

int chroma_intra_mode(const Block& block) {
  switch (block.chroma_mode) {
    case ChromaMode::kPlanar: return kPlanarMode;
    case ChromaMode::kDc: return kDcMode;
    case ChromaMode::kHorizontal: return kHorizontalMode;
    case ChromaMode::kVertical: return kVerticalMode;
    default: return block.intra_modes[0];
  }
}

template class IntraPredictor<uint8_t>;
template class IntraPredictor<uint16_t>;

}  // namespace zoe

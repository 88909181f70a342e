// Motion compensation: each block is predicted from wherever it fits best in the frame before. The encoder tries every
// whole-sample vector in a small range and sends the one with the least sum of absolute differences.

#include <climits>
#include <cstdlib>

#include "common/picture.h"
#include "lab/textbook/predictors/lossless_jpeg.h"
#include "lab/textbook/predictors/predictor.h"

namespace zoe::textbook {
namespace {

constexpr int kMacroblock = 16;
constexpr int kSearchRange = 7;

struct Displacement {
  int x = 0;
  int y = 0;
};

int displaced_sample(const LumaClip& clip, Position at, Displacement by) {
  return clip.nearest({at.x + by.x, at.y + by.y, at.frame - 1});
}

/// Stops early once the sum has reached `enough`.
int absolute_differences(const LumaClip& clip, Position corner, Displacement by, int enough) {
  const int width = std::min(kMacroblock, clip.shape().width - corner.x);
  const int height = std::min(kMacroblock, clip.shape().height - corner.y);
  int sum = 0;
  for (int y = 0; y < height && sum < enough; ++y) {
    for (int x = 0; x < width; ++x)
      sum += std::abs(clip[corner.moved(x, y)] - displaced_sample(clip, corner.moved(x, y), by));
  }
  return sum;
}

Displacement full_search(const LumaClip& clip, Position corner) {
  Displacement best;
  int least = absolute_differences(clip, corner, best, INT_MAX);
  for (int y = -kSearchRange; y <= kSearchRange; ++y) {
    for (int x = -kSearchRange; x <= kSearchRange; ++x) {
      const int sum = absolute_differences(clip, corner, {x, y}, least);
      if (sum < least) {
        least = sum;
        best = {x, y};
      }
    }
  }
  return best;
}

/// One position for each vector: the blocks of all frames but the first.
ClipShape motion_grid(const ClipShape& shape) {
  return {divide_up(shape.width, kMacroblock), divide_up(shape.height, kMacroblock), shape.frames - 1};
}

auto compensation(const Bytes& coded_vectors, const ClipShape& shape) {
  const ClipShape grid = motion_grid(shape);
  BitReader in(coded_vectors);
  std::vector<Displacement> vectors(grid.samples());
  for (Displacement& vector : vectors) vector = {unfold_sign(in.get_number()), unfold_sign(in.get_number())};
  return [grid, vectors](const LumaClip& clip, Position at) {
    if (at.frame == 0) return predict_jpeg<7>(clip, at);
    const int row = (at.frame - 1) * grid.height + at.y / kMacroblock;
    return displaced_sample(clip, at, vectors[row * grid.width + at.x / kMacroblock]);
  };
}

Residual analyse_motion(const LumaClip& clip) {
  BitWriter side;
  in_scan_order(motion_grid(clip.shape()), [&](Position block) {
    const Displacement vector = full_search(clip, {block.x * kMacroblock, block.y * kMacroblock, block.frame + 1});
    side.put_number(fold_sign(vector.x));
    side.put_number(fold_sign(vector.y));
  });
  return {{prediction_errors(clip, compensation(side.bytes(), clip.shape()))}, side.bytes()};
}

LumaClip restore_motion(const Residual& residual, const ClipShape& shape) {
  return add_predictions(residual.parts[0], shape, compensation(residual.side_information, shape));
}

}  // namespace

const Predictor kMotionCompensated{
    "motion", "The best 16x16 block within 7 samples, a frame earlier; the first frame uses jpeg-7", analyse_motion,
    restore_motion};

}  // namespace zoe::textbook

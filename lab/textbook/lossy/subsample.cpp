// Subsampling sends a smaller picture, and the decoder interpolates. Smooth areas survive; edges and texture blur.

#include "lab/textbook/lossy/subsample.h"

#include <array>
#include <cmath>

#include "lab/textbook/lossy/blocks.h"
#include "lab/textbook/lossy/method.h"

namespace zoe::textbook {

LumaClip shrink(const LumaClip& clip, int factor) {
  const std::vector<Block> blocks = split_into_blocks(clip, factor);
  LumaClip small(block_grid(clip.shape(), factor));
  size_t next = 0;
  in_scan_order(small.shape(), [&](Position at) { small.set(at, rounded(mean_of(blocks[next++]))); });
  return small;
}

LumaClip enlarge(const LumaClip& small, const ClipShape& shape, int factor) {
  LumaClip clip(shape);
  in_scan_order(shape, [&](Position at) {
    const double x = (at.x + 0.5) / factor - 0.5;
    const double y = (at.y + 0.5) / factor - 0.5;
    const Position corner{static_cast<int>(std::floor(x)), static_cast<int>(std::floor(y)), at.frame};
    const auto along_row = [&](int down) {
      return std::lerp(small.nearest(corner.moved(0, down)), small.nearest(corner.moved(1, down)), x - corner.x);
    };
    clip.set(at, rounded(std::lerp(along_row(0), along_row(1), y - corner.y)));
  });
  return clip;
}

namespace {

constexpr std::array kSubsamplingFactors{8, 6, 4, 3, 2};

void encode_subsampled(const LumaClip& clip, int factor, BitWriter& out) {
  const LumaClip small = shrink(clip, factor);
  for (const int sample : small.samples()) out.put(sample, 8);
}

LumaClip decode_subsampled(BitReader& in, const ClipShape& shape, int factor) {
  LumaClip small(block_grid(shape, factor));
  in_scan_order(small.shape(), [&](Position at) { small.set(at, static_cast<int>(in.get(8))); });
  return enlarge(small, shape, factor);
}

}  // namespace

const LossyMethod kSubsample{"subsample",
                             "A smaller picture, enlarged by bilinear interpolation",
                             {"factor", kSubsamplingFactors},
                             encode_subsampled,
                             decode_subsampled};

}  // namespace zoe::textbook

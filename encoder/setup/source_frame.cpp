#include "encoder/setup/source_frame.h"

#include "common/arena.h"
#include "common/dsp/kernels.h"

namespace zoe {

SourceFactory::SourceFactory(const Geometry& geometry, CpuLevel cpu) : cpu_(cpu) {
  // At this size even fast motion is a few pixels, and an exhaustive search costs little.
  constexpr int kThumbnailSide = 160;
  const auto arena = std::make_shared<Arena>();
  pools_.emplace_back(geometry, arena);
  for (Geometry level = geometry; std::max(level.width, level.height) > kThumbnailSide;) {
    level = {divide_up(level.width, 2), divide_up(level.height, 2), ChromaFormat::kGrey, level.bit_depth};
    pools_.emplace_back(level, arena);
  }
}

SourcePointer SourceFactory::make(std::shared_ptr<Picture> picture, double seconds) {
  auto frame = std::make_shared<SourceFrame>();
  frame->display_index = next_index_++;
  frame->seconds = seconds;
  picture->extend_borders();
  frame->pyramid.push_back(std::move(picture));
  for (size_t level = 1; level < pools_.size(); ++level) {
    std::shared_ptr<Picture> half = pools_[level].acquire();
    const Geometry& geometry = half->geometry();
    with_pixel_type(geometry, [&]<class Pixel>(Pixel) {
      kernels_for<Pixel>(cpu_).analysis.halve(frame->pyramid.back()->plane<Pixel>(0), {geometry.width, geometry.height},
                                              half->plane<Pixel>(0));
    });
    half->extend_borders();
    frame->pyramid.push_back(std::move(half));
  }
  frame->tone = measure_tone(frame->picture(), frame->thumbnail());
  frame->screen = ScreenMap(frame->picture());
  return frame;
}

}  // namespace zoe

#include "encoder/lookahead/recall.h"

#include <algorithm>

#include "common/dsp/kernels.h"
#include "encoder/search/motion_field.h"

namespace zoe {
namespace {

/// Of the picture. There are few memories, so they are kept for more than a caret or a menu.
constexpr double kHiddenToRemember = 0.04;
constexpr double kFoundToRecall = 0.005;
/// One block in this many is looked at each way.
constexpr int kSampling = 2;

/// The share of all blocks that show something in `picture` which is not in the same place in `unlike`, but is in
/// `like`.
template <class Pixel>
double share_of_blocks(const Kernels<Pixel>& kernels, const Picture& picture, const Picture& unlike,
                       const Picture& like) {
  // A screen that was compressed before does not repeat exactly.
  constexpr uint32_t kSameness = 2 * kSearchBlock.area() << kExtraBits<Pixel>;
  const auto are_same = [&](PlaneView<const Pixel> a, PlaneView<const Pixel> b) {
    return kernels.distortion.sad(a, b, kSearchBlock) <= kSameness;
  };
  int blocks = 0;
  int found = 0;
  for (int y = 0; y < picture.geometry().height; y += kSampling * kSearchBlockSize) {
    for (int x = 0; x < picture.geometry().width; x += kSampling * kSearchBlockSize, ++blocks) {
      const PlaneView<const Pixel> block = picture.plane<Pixel>(0).at(x, y);
      if (are_same(block, unlike.plane<Pixel>(0).at(x, y))) continue;
      const bool is_blank = are_same(block, block.at(1, 1));
      found += !is_blank && are_same(block, like.plane<Pixel>(0).at(x, y)) ? 1 : 0;
    }
  }
  return static_cast<double>(found) / blocks;
}

}  // namespace

void plan_recall(const SourceFrame& source, const ReferenceTracker<SourcePointer>& tracker, CpuLevel cpu,
                 FrameHeader& header) {
  const auto share = [cpu](const Picture& picture, const Picture& unlike, const Picture& like) {
    return with_pixel_type(picture.geometry(), [&]<class Pixel>(Pixel) {
      return share_of_blocks(kernels_for<Pixel>(cpu), picture, unlike, like);
    });
  };
  const Picture& now = source.picture();
  const Picture& last = tracker.last_anchor().handle->picture();
  double unremembered = share(last, now, last);
  const double hidden = unremembered;
  double most_found = kFoundToRecall;
  for (int index = 0; index < std::ssize(tracker.memories()); ++index) {
    const Picture& memory = tracker.memories()[index].handle->picture();
    if (unremembered >= kHiddenToRemember) unremembered = std::min(unremembered, hidden - share(last, now, memory));
    if (const double found = share(now, last, memory); found > most_found) {
      most_found = found;
      header.recalls = index + 1;
    }
  }
  header.remembers = unremembered >= kHiddenToRemember;
}

}  // namespace zoe

#include "encoder/lookahead/scene_cuts.h"

#include <cmath>

#include "encoder/search/block_matcher.h"
#include "encoder/search/motion_field.h"

namespace zoe {
namespace {

constexpr int kCutSearchRange = 24;
/// Unrelated pictures score over 0.8.
constexpr double kCutNovelty = 0.65;
/// In noise or very fast motion every frame is new, so a cut must also stand out this far from the frames beside it.
constexpr double kCutProminence = 0.2;

struct Likeness {
  double texture = 0;      ///< The block's standard deviation, at 8 bits.
  double unexplained = 0;  ///< The part of that which no gain and offset of the other block accounts for.
};

/// Compares differences between neighbouring samples, because broad shading is alike in almost any two pictures.
template <class Pixel>
Likeness compare(PlaneView<const Pixel> a, PlaneView<const Pixel> b) {
  int aa = 0;
  int ab = 0;
  int bb = 0;
  for (int y = 0; y < kSearchBlockSize; ++y) {
    for (int x = 0; x < kSearchBlockSize; ++x) {
      const auto da = static_cast<int16_t>(a(x + 1, y + 1) - a(x - 1, y - 1));
      const auto db = static_cast<int16_t>(b(x + 1, y + 1) - b(x - 1, y - 1));
      aa += da * da;
      ab += da * db;
      bb += db * db;
    }
  }
  const double explained = ab > 0 ? static_cast<double>(ab) * ab / (static_cast<double>(aa) * bb) : 0;
  const double texture = std::sqrt(aa) / (kSearchBlockSize << kExtraBits<Pixel>);
  return {texture, texture * (1 - explained)};
}

template <class Pixel>
double novelty_of(const Picture& picture, const Picture& other, const Kernels<Pixel>& kernels, bool thorough) {
  constexpr double kFlatTexture = 0.5;  // Keeps the ratio low for pictures with next to nothing in them.
  const Geometry& geometry = picture.geometry();
  const auto sums =
      thorough ? std::make_unique<QuarterSums>(other, 0, round_up(geometry.height, kSearchBlockSize), kCutSearchRange)
               : nullptr;
  Likeness total;
  Displacement previous;
  for (int row = 0; row < divide_up(geometry.height, kSearchBlockSize); ++row) {
    for (int column = 0; column < divide_up(geometry.width, kSearchBlockSize); ++column) {
      const BlockRect rect = search_block(column, row);
      BlockMatcher<Pixel> matcher(kernels, picture, other, rect, kCutSearchRange, {}, 1);
      matcher.consider({});
      matcher.consider(previous);
      if (sums) matcher.search_fully(sums->at(rect.x, rect.y), previous);
      matcher.descend(kCross);
      previous = matcher.best();
      const PlaneView<const Pixel> block = picture.plane<Pixel>(0).at(rect);
      const PlaneView<const Pixel> still = other.plane<Pixel>(0).at(rect);
      Likeness likeness = compare(block, still.at(previous.x, previous.y));
      // A change of brightness misleads the search, but not the comparison.
      if (thorough) likeness.unexplained = std::min(likeness.unexplained, compare(block, still).unexplained);
      total = {total.texture + likeness.texture + kFlatTexture, total.unexplained + likeness.unexplained};
    }
  }
  return total.unexplained / total.texture;
}

double novelty_of(const SourceFrame& frame, const SourceFrame& other, CpuLevel cpu, bool thorough) {
  return with_pixel_type(frame.picture().geometry(), [&]<class Pixel>(Pixel) {
    return novelty_of(frame.thumbnail(), other.thumbnail(), kernels_for<Pixel>(cpu), thorough);
  });
}

}  // namespace

double novelty(const SourceFrame& frame, const SourceFrame& other, CpuLevel cpu) {
  return novelty_of(frame, other, cpu, true);
}

bool is_scene_cut(std::span<const SourcePointer> before, std::span<const SourcePointer> after, CpuLevel cpu) {
  const SourceFrame& last = *before.back();
  const SourceFrame& first = *after.front();
  if (novelty_of(first, last, cpu, false) < kCutNovelty) return false;
  if (first.screen.is_screen() && !find_scrolls(first.picture(), last.picture(), kWidestRange, cpu).empty())
    return false;
  const auto differ = [&](const SourcePointer& a, const SourcePointer& b) {
    return novelty(*a, *b, cpu) >= kCutNovelty;
  };
  const double novelty_before = before.size() > 1 ? novelty(last, *before[before.size() - 2], cpu) : 0;
  const double novelty_after = after.size() > 1 ? novelty(*after[1], first, cpu) : 0;
  if (novelty(first, last, cpu) < std::max(kCutNovelty, (novelty_before + novelty_after) / 2 + kCutProminence))
    return false;
  return std::all_of(after.begin() + 1, after.end(),
                     [&](const SourcePointer& later) { return differ(later, before.back()); }) &&
         std::all_of(before.begin(), before.end() - 1,
                     [&](const SourcePointer& earlier) { return differ(after.front(), earlier); });
}

}  // namespace zoe

#include "lab/motion/frame_pair.h"

#include <algorithm>
#include <cstring>
#include <ctime>

namespace zoe::motion {
namespace {

constexpr int kSmallestSide = 4;

/// Processor time, since a search is so short that any other work on the machine would swamp its wall time.
double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

template <class Pixel>
uint32_t narrow_sad(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size) {
  uint32_t sum = 0;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < kSmallestSide; ++x) sum += std::abs(a(x, y) - b(x, y));
  }
  return sum;
}

/// The codec has no SAD for blocks of 4x4.
template <class Pixel>
const Kernels<Pixel>& kernels_for_side(int side) {
  static const Kernels<Pixel>& usual = kernels_for<Pixel>(best_cpu_level());
  static const Kernels<Pixel> narrow = [] {
    Kernels<Pixel> kernels = usual;
    kernels.distortion.sad = narrow_sad<Pixel>;
    return kernels;
  }();
  return side == kSmallestSide ? narrow : usual;
}

/// The block with the same centre at a level of the pyramid.
BlockRect shrunk(const BlockRect& rect, int level) {
  const int side = std::max(rect.width >> level, kSmallestSide);
  return {((rect.x + rect.width / 2) >> level) - side / 2, ((rect.y + rect.height / 2) >> level) - side / 2, side,
          side};
}

/// The searches for one block.
template <class Pixel>
class BlockSearcher {
 public:
  BlockSearcher(const Pyramid& previous, const Pyramid& current, const BlockRect& rect, int range, Trails* trails)
      : previous_(previous), current_(current), rect_(rect), range_(range), trails_(trails) {}

  Match search(SearchMethod method) const {
    if (method == SearchMethod::kFull) return search_fully();
    if (method == SearchMethod::kHierarchical) return search_hierarchically();
    BlockMatcher<Pixel> matcher = started_at({});
    // At a range of 8 or 16, the textbooks' first step is half of that, and not all of it.
    if (method == SearchMethod::kThreeStep) matcher.search_three_step(std::max(range_ - 1, 1));
    if (method == SearchMethod::kDiamond) matcher.search_diamond();
    if (method == SearchMethod::kHexagon) matcher.search_hexagon();
    return result_of(matcher);
  }

  BlockMatcher<Pixel> started_at(Displacement start, int level = 0) const {
    BlockMatcher<Pixel> matcher = matcher_at(level);
    if (trails_ != nullptr) matcher.record_in(&(*trails_)[level]);
    matcher.consider(start);
    return matcher;
  }

 private:
  BlockMatcher<Pixel> matcher_at(int level) const {
    const BlockRect rect = shrunk(rect_, level);
    return {kernels_for_side<Pixel>(rect.width),
            current_.level(level),
            previous_.level(level),
            rect,
            divide_up(range_, 1 << level),
            {},
            0};
  }

  Match result_of(const BlockMatcher<Pixel>& matcher) const {
    return {rect_, matcher.best(), matcher.best_cost(), matcher.points()};
  }

  /// As in the other searches, the zero vector wins a tie.
  Match search_fully() const {
    BlockMatcher<Pixel> matcher = matcher_at(0);
    matcher.consider_each();
    Match match = result_of(matcher);
    if (started_at({}).best_cost() == match.sad) match.vector = {};
    return match;
  }

  /// A full search at the smallest size, then the nine points around the doubled vector at each larger one.
  Match search_hierarchically() const {
    BlockMatcher<Pixel> smallest = started_at({}, kPyramidLevels - 1);
    smallest.consider_each();
    Match match = result_of(smallest);
    for (int level = kPyramidLevels - 2; level >= 0; --level) {
      BlockMatcher<Pixel> matcher = started_at(match.vector * 2, level);
      matcher.search_three_step(1);
      match = result_of(matcher);
    }
    return match;
  }

  const Pyramid& previous_;
  const Pyramid& current_;
  BlockRect rect_;
  int range_;
  Trails* trails_;
};

/// Patterns overlap as they move. As in the literature, a point that is tried again counts once.
int different_points(Trails trails) {
  int count = 0;
  for (SearchTrail& trail : trails) {
    std::ranges::sort(trail.points, {}, [](Displacement point) { return std::pair(point.x, point.y); });
    count += static_cast<int>(std::unique(trail.points.begin(), trail.points.end()) - trail.points.begin());
  }
  return count;
}

void copy_luma(const Picture& from, Displacement vector, const BlockRect& rect, Picture& to) {
  const ptrdiff_t sample_bytes = to.geometry().bytes_per_sample();
  for (int y = rect.y; y < rect.bottom(); ++y) {
    std::memcpy(to.bytes(0).row(y) + rect.x * sample_bytes,
                from.bytes(0).row(y + vector.y) + (rect.x + vector.x) * sample_bytes, rect.width * sample_bytes);
  }
}

}  // namespace

Pyramid::Pyramid(const Picture& picture) {
  Geometry geometry = picture.geometry();
  geometry.chroma = ChromaFormat::kGrey;
  levels_.reserve(kPyramidLevels);
  copy_luma(picture, {}, {0, 0, geometry.width, geometry.height}, levels_.emplace_back(geometry));
  levels_[0].extend_borders();
  const double start = thread_seconds();
  for (int index = 1; index < kPyramidLevels; ++index) {
    geometry.width = divide_up(geometry.width, 2);
    geometry.height = divide_up(geometry.height, 2);
    Picture& half = levels_.emplace_back(geometry);
    with_pixel_type(geometry, [&]<class Pixel>(Pixel) {
      kernels_for<Pixel>(best_cpu_level())
          .analysis.halve(level(index - 1).plane<Pixel>(0), {geometry.width, geometry.height}, half.plane<Pixel>(0));
    });
    half.extend_borders();
  }
  seconds_ = thread_seconds() - start;
}

Match FramePair::match(const Search& search, const BlockRect& rect, Trails* trails) const {
  return with_pixel_type(current().geometry(), [&]<class Pixel>(Pixel) {
    return BlockSearcher<Pixel>(*previous_, *current_, rect, search.range, trails).search(search.method);
  });
}

VectorField FramePair::search(const Search& search) const {
  const Geometry& geometry = current().geometry();
  const int side = search.block;
  VectorField field;
  field.matches.reserve(static_cast<size_t>(divide_up(geometry.width, side)) * divide_up(geometry.height, side));
  const double start = thread_seconds();
  for (int y = 0; y < geometry.height; y += side) {
    for (int x = 0; x < geometry.width; x += side) field.matches.push_back(match(search, {x, y, side, side}, nullptr));
  }
  field.seconds = thread_seconds() - start + (search.method == SearchMethod::kHierarchical ? current_->seconds() : 0);
  if (search.method == SearchMethod::kFull) return field;
  // Counting takes longer than searching, so it has a pass of its own.
  for (Match& found : field.matches) found.points = different_points(trails(search, found.rect));
  return field;
}

Trails FramePair::trails(const Search& search, const BlockRect& rect) const {
  Trails trails;
  if (search.method != SearchMethod::kFull) match(search, rect, &trails);
  return trails;
}

uint32_t FramePair::sad(const BlockRect& rect, Displacement vector) const {
  return with_pixel_type(current().geometry(), [&]<class Pixel>(Pixel) {
    return BlockSearcher<Pixel>(*previous_, *current_, rect, kLargestRange, nullptr).started_at(vector).best_cost();
  });
}

Picture FramePair::predict(const VectorField& field) const {
  Picture prediction(current().geometry());
  for (const Match& found : field.matches) copy_luma(previous_->level(0), found.vector, found.rect, prediction);
  return prediction;
}

}  // namespace zoe::motion

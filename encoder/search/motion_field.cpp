#include "encoder/search/motion_field.h"

#include <cmath>

#include "common/static_vector.h"
#include "encoder/search/block_matcher.h"

namespace zoe {
namespace {

/// The exhaustive search of the thumbnails goes no further than this; the descents that follow may.
constexpr int kThumbnailRange = 32;

using Starts = StaticVector<Displacement, 8 + kMaxScrolls>;

void add_from_coarser_level(const MotionField& coarse, int column, int row, Starts& starts) {
  // A block is a quadrant of a coarse one, and so touches three more.
  const int side_x = column % 2 == 0 ? -1 : 1;
  const int side_y = row % 2 == 0 ? -1 : 1;
  for (const Displacement offset : {Displacement{0, 0}, {side_x, 0}, {0, side_y}, {side_x, side_y}}) {
    starts.add_unique(Displacement::nearest(coarse.nearest(column / 2 + offset.x, row / 2 + offset.y)) * 2);
  }
}

void add_from_neighbours(const MotionField& field, int column, int row, int first_row, Starts& starts) {
  if (column > 0) starts.add_unique(Displacement::nearest(field.at(column - 1, row)));
  if (row == first_row) return;
  starts.add_unique(Displacement::nearest(field.at(column, row - 1)));
  starts.add_unique(Displacement::nearest(field.nearest(column + 1, row - 1)));
}

}  // namespace

int default_range(const Geometry& geometry, SearchMethod method, int distance) {
  const double range = std::max(geometry.width, geometry.height) / 24.0 * std::sqrt(std::abs(distance));
  // The cost of the full search grows with the square of the range, and three-step gets lost in a large one.
  if (method == SearchMethod::kFull || method == SearchMethod::kThreeStep)
    return std::clamp(static_cast<int>(range / 2), 15, 63);
  return std::clamp(static_cast<int>(range * 2), 32, 1024);
}

FieldSearch::FieldSearch(SourcePointer source, SourcePointer reference, SearchMethod method, int range, CpuLevel cpu,
                         int spacing)
    : source_(std::move(source)),
      reference_(std::move(reference)),
      method_(method),
      range_(range),
      cpu_(cpu),
      spacing_(spacing) {}

void FieldSearch::prepare() {
  field_ = MotionField(source_->picture().geometry());
  if (method_ != SearchMethod::kHierarchical) return;
  for (int level = static_cast<int>(source_->pyramid.size()) - 1; level > 0; --level) {
    const Geometry& geometry = source_->pyramid[level]->geometry();
    MotionField field(geometry);
    with_pixel_type(geometry, [&]<class Pixel>(Pixel) { search_rows<Pixel>(level, 0, field.rows(), field); });
    coarse_ = std::move(field);
  }
}

void FieldSearch::follow_scrolls(int range) {
  scrolls_ = find_scrolls(source_->picture(), reference_->picture(), range, cpu_);
  for (const Displacement scroll : scrolls_) range_ = std::max({range_, std::abs(scroll.x), std::abs(scroll.y)});
}

void FieldSearch::search_band(int band) {
  with_pixel_type(source_->picture().geometry(), [&]<class Pixel>(Pixel) {
    search_rows<Pixel>(0, band * kBandRows, std::min((band + 1) * kBandRows, field_.rows()), field_);
  });
}

void FieldSearch::release_sources() {
  source_.reset();
  reference_.reset();
  coarse_ = {};
}

template <class Pixel>
void FieldSearch::search_rows(int level, int first_row, int end_row, MotionField& field) {
  const Kernels<Pixel>& kernels = kernels_for<Pixel>(cpu_);
  const bool is_hierarchical = method_ == SearchMethod::kHierarchical;
  const bool is_thumbnail = is_hierarchical && coarse_.empty();
  const bool follows_neighbours =
      method_ != SearchMethod::kFull && method_ != SearchMethod::kThreeStep && !is_thumbnail;
  const int range =
      is_thumbnail ? std::min(divide_up(range_, 1 << level), kThumbnailRange) : divide_up(range_, 1 << level);
  const SearchMethod method = is_thumbnail ? SearchMethod::kFull : method_;
  const auto sums = method == SearchMethod::kFull
                        ? std::make_unique<QuarterSums>(*reference_->pyramid[level], first_row * kSearchBlockSize,
                                                        end_row * kSearchBlockSize, range)
                        : nullptr;
  const int spacing = level == 0 ? spacing_ : 1;
  int64_t points = 0;
  Displacement previous;
  for (int row = first_row; row < end_row; row += spacing) {
    for (int column = 0; column < field.columns(); column += spacing) {
      const BlockRect rect = search_block(column, row);
      Starts starts;
      for (const Displacement scroll : scrolls_) starts.push_back(scroll);
      if (spacing == 2 && !is_thumbnail) {
        // The square that this block stands for was searched as one block of the coarser level.
        starts.push_back(Displacement::nearest(coarse_.nearest(column / 2, row / 2)) * 2);
      } else {
        if (is_hierarchical && !is_thumbnail) add_from_coarser_level(coarse_, column, row, starts);
        if (follows_neighbours) add_from_neighbours(field, column, row, first_row, starts);
      }
      starts.add_unique({});
      BlockMatcher<Pixel> matcher(kernels, *source_->pyramid[level], *reference_->pyramid[level], rect, range,
                                  starts[0], kFieldPenalty);
      for (const Displacement start : starts) matcher.consider(start);
      switch (method) {
        case SearchMethod::kFull: matcher.search_fully(sums->at(rect.x, rect.y), previous); break;
        case SearchMethod::kThreeStep: matcher.search_three_step(range); break;
        case SearchMethod::kDiamond: matcher.search_diamond(); break;
        case SearchMethod::kHexagon: matcher.search_hexagon(); break;
        case SearchMethod::kHierarchical: matcher.descend(kCross); break;
      }
      previous = matcher.best();
      field.fill(column, row, spacing, previous.vector());
      points += matcher.points();
    }
  }
  points_ += points;
}

}  // namespace zoe

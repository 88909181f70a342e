#pragma once

#include <atomic>
#include <vector>

#include "common/dsp/analysis.h"
#include "common/motion.h"
#include "encoder/search/scroll_finder.h"
#include "encoder/setup/settings.h"
#include "encoder/setup/source_frame.h"

namespace zoe {

/// A value for each 16x16 block of a picture.
template <class T>
class BlockMap {
 public:
  BlockMap() = default;
  explicit BlockMap(const Geometry& geometry, const T& value = {})
      : columns_(divide_up(geometry.width, kSearchBlockSize)),
        rows_(divide_up(geometry.height, kSearchBlockSize)),
        values_(static_cast<size_t>(columns_) * rows_, value) {}

  int columns() const { return columns_; }
  int rows() const { return rows_; }
  bool empty() const { return values_.empty(); }
  T& at(int column, int row) { return values_[row * columns_ + column]; }
  const T& at(int column, int row) const { return values_[row * columns_ + column]; }
  const T& nearest(int column, int row) const {
    return at(std::clamp(column, 0, columns_ - 1), std::clamp(row, 0, rows_ - 1));
  }
  /// Sets a square of blocks, as far as it is inside the map.
  void fill(int column, int row, int side, T value) {
    for (int y = row; y < std::min(row + side, rows_); ++y) {
      for (int x = column; x < std::min(column + side, columns_); ++x) at(x, y) = value;
    }
  }

 private:
  int columns_ = 0;
  int rows_ = 0;
  std::vector<T> values_;
};

inline constexpr Size kSearchBlock{kSearchBlockSize, kSearchBlockSize};

constexpr BlockRect search_block(int column, int row) {
  return {column * kSearchBlockSize, row * kSearchBlockSize, kSearchBlockSize, kSearchBlockSize};
}

/// Of a search block, roughly, at 8 bits.
template <class Pixel>
uint8_t brightness_of(PlaneView<const Pixel> block) {
  return static_cast<uint8_t>((block(3, 3) + block(12, 3) + block(3, 12) + block(12, 12)) >> (2 + kExtraBits<Pixel>));
}

using MotionField = BlockMap<MotionVector>;

/// Rows of blocks are searched in bands that do not depend on each other.
inline constexpr int kBandRows = 4;
inline constexpr int kBandHeight = kBandRows * kSearchBlockSize;
inline int band_count(const Geometry& geometry) { return divide_up(geometry.height, kBandHeight); }

/// The penalty of the field's BlockMatcher.
inline constexpr int kFieldPenalty = 12;

/// The search's range when the user sets none.
int default_range(const Geometry& geometry, SearchMethod method, int distance);

/// Finds a whole-pixel vector for each block of a source frame in another.
class FieldSearch {
 public:
  /// With a `spacing` of 2, one block in each square of four is searched, and stands for them all.
  FieldSearch(SourcePointer source, SourcePointer reference, SearchMethod method, int range, CpuLevel cpu,
              int spacing = 1);

  /// Call before any band. The hierarchical search goes through the smaller sizes here.
  void prepare();
  /// Call before any band. Offers each block the screen's scrolls of up to `range`, also beyond the search's own.
  void follow_scrolls(int range);
  /// Bands may be searched in any order and at the same time.
  void search_band(int band);
  /// Drops all but the field.
  void release_sources();

  const Picture& reference() const { return reference_->picture(); }
  MotionField& field() { return field_; }
  const MotionField& field() const { return field_; }
  const Scrolls& scrolls() const { return scrolls_; }
  int64_t points() const { return points_; }

 private:
  template <class Pixel>
  void search_rows(int level, int first_row, int end_row, MotionField& field);

  SourcePointer source_;
  SourcePointer reference_;
  SearchMethod method_;
  int range_;
  CpuLevel cpu_;
  int spacing_;
  Scrolls scrolls_;
  MotionField coarse_;  ///< Of the last level searched.
  MotionField field_;
  std::atomic<int64_t> points_ = 0;
};

}  // namespace zoe

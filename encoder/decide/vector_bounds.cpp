#include "encoder/decide/vector_bounds.h"

#include <algorithm>
#include <vector>

namespace zoe {
namespace {

/// Some vectors of every field are astray, and one of them must not hold up a whole frame.
constexpr double kShareOfVectors = 0.95;

/// In pixels, to the nearest reference.
int downward_motion(const FrameAnalysis& analysis) {
  const MotionField& field = analysis.field(0);
  std::vector<int> motions;
  for (int row = 0; row < field.rows(); ++row) {
    for (int column = 0; column < field.columns(); ++column)
      motions.push_back(analysis.costs().at(column, row).is_predicted() ? field.at(column, row).y / kPixel : 0);
  }
  const auto nearly_all =
      motions.begin() + static_cast<ptrdiff_t>(kShareOfVectors * static_cast<double>(motions.size()));
  std::nth_element(motions.begin(), nearly_all, motions.end());
  return std::max(*nearly_all, 0);
}

}  // namespace

VectorBounds::VectorBounds(const Frame& frame, std::optional<int> range, const FrameAnalysis* motion)
    : range_(range.value_or(kWidestRange)), are_binding_(range || motion != nullptr) {
  const int rows = motion != nullptr ? divide_up(downward_motion(*motion) + kReadMargin, kSuperblockSize)
                                     : frame.tree().rows() + divide_up(kWidestRange, kSuperblockSize);
  for (int reference = 0; reference < frame.reference_count(); ++reference)
    rows_below_[reference] = rows * std::abs(frame.distance(reference));
}

int VectorBounds::furthest_down(const BlockRect& rect, int reference) const {
  const int lines = rows_read(rect.y / kSuperblockSize, reference) * kSuperblockSize;
  return std::min(lines - kReadMargin - rect.bottom(), range_);
}

bool VectorBounds::allow(const Block& block) const {
  if (!are_binding_ || block.mode == Mode::kCopy) return true;
  bool is_within = true;
  block.for_each_outer_vector([&](int reference, MotionVector vector) {
    is_within &= std::abs(vector.x) <= range_ * kPixel && vector.y >= -range_ * kPixel &&
                 vector.y <= furthest_down(block.rect(), reference) * kPixel;
  });
  return is_within;
}

}  // namespace zoe

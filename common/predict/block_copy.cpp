#include "common/predict/block_copy.h"

#include "common/block_ops.h"
#include "common/predict/motion_candidates.h"

namespace zoe {

CopyPredictors copy_predictors(const Frame& frame, const Node& node) {
  const BlockRect& rect = node.rect;
  CopyPredictors list;
  const auto look_at = [&](Point point) {
    if (!node.can_see(point.x, point.y)) return;
    const Cell& cell = frame.cells().at(point.x, point.y);
    if (cell.mode == Mode::kCopy) list.add_unique(cell.motion.vectors[0]);
  };
  for (const Point point : adjacent_points(rect)) look_at(point);
  for (const Point point : distant_points(rect)) look_at(point);
  for (int blocks = 1; !list.full(); ++blocks) {
    list.add_unique(MotionVector::saturated(-blocks * rect.width, 0));
    list.add_unique(MotionVector::saturated(0, -blocks * rect.height));
  }
  return list;
}

bool can_copy(const Frame& frame, const Node& node, MotionVector vector) {
  const BlockRect from{node.rect.x + vector.x, node.rect.y + vector.y, node.rect.width, node.rect.height};
  if (from.x < 0 || from.y < 0 || from.right() > frame.tree().size().width) return false;
  return from.bottom() <= (node.rect.y & -kSuperblockSize) || node.can_see(from.right() - 1, from.bottom() - 1);
}

template <class Pixel>
void predict_copy(const Frame& frame, const Node& node, MotionVector vector, int plane, PlaneView<Pixel> prediction) {
  const BlockRect from = plane_rect({node.rect.x + vector.x, node.rect.y + vector.y, node.rect.width, node.rect.height},
                                    frame.geometry(), plane);
  if (can_copy(frame, node, vector)) {
    copy_block(frame.picture().template plane<Pixel>(plane).at(from), prediction, from.size());
  } else {
    fill_grey(prediction, from.size());
  }
}

template void predict_copy(const Frame&, const Node&, MotionVector, int, PlaneView<uint8_t>);
template void predict_copy(const Frame&, const Node&, MotionVector, int, PlaneView<uint16_t>);

}  // namespace zoe

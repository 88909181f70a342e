#include "common/predict/likely_modes.h"

namespace zoe {
namespace {

/// The two ends of the fan of directions lie along one line, so it wraps around.
uint8_t turned(int mode, int steps) {
  return static_cast<uint8_t>(kFirstAngularMode + ((mode - kFirstAngularMode + steps) & 63));
}

}  // namespace

LikelyModes likely_modes(const CellGrid& cells, const Block& block, int part) {
  const BlockRect& rect = block.rect();
  uint8_t left = block.node.sees_left() ? cells.at(rect.x - 1, rect.bottom() - 1).intra_mode : kPlanarMode;
  uint8_t above = block.node.sees_above() ? cells.at(rect.right() - 1, rect.y - 1).intra_mode : kPlanarMode;
  const int columns = block.luma_split == Split::kHorizontal ? 1 : 2;
  if (part % columns > 0) left = block.intra_modes[part - 1];
  if (part >= columns) above = block.intra_modes[part - columns];

  StaticVector<uint8_t, 2> directions;
  LikelyModes likely{{kPlanarMode}};
  for (const uint8_t mode : {left, above}) {
    likely.modes.add_unique(mode);
    if (mode >= kFirstAngularMode) directions.push_back(mode);
  }
  likely.angular_neighbours = directions.size();
  for (const int steps : {-1, 1, -2, 2}) {
    for (const uint8_t mode : directions) likely.modes.add_unique(turned(mode, steps));
  }
  for (const uint8_t mode :
       {kDcMode, kVerticalMode, kHorizontalMode, turned(kVerticalMode, -4), turned(kVerticalMode, 4)}) {
    likely.modes.add_unique(mode);
  }
  return likely;
}

}  // namespace zoe

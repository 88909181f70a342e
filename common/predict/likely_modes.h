#pragma once

#include "common/cell_grid.h"

namespace zoe {

inline constexpr int kLikelyModes = 6;

/// The intra modes that are cheap to send, given those of the neighbours.
struct LikelyModes {
  StaticVector<uint8_t, kLikelyModes> modes;
  int angular_neighbours = 0;  ///< How many of the two have a direction.
};

LikelyModes likely_modes(const CellGrid& cells, const Block& block, int part);

}  // namespace zoe

#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/block.h"
#include "common/picture.h"

namespace zoe {

/// What the odds network remembers of a block. It holds only what was parsed, and no derived motion, so that the loss
/// of a reference leaves a frame readable.
struct BlockTrace {
  enum Kind : uint8_t { kNone, kIntra, kCopy, kSkip, kMerge, kInter };

  Kind kind : 3 = kNone;
  uint8_t detail : 3 = 0;  ///< A class of its direction, its merge index or its vector difference.
  bool has_chroma : 1 = false;
  uint8_t traits : 4 = 0;
  uint8_t density : 4 = 0;  ///< Of its luma's levels.
  uint8_t width_class : 2 = 0;
  uint8_t height_class : 2 = 0;

  static BlockTrace of(const Block& block);
  static Kind kind_of(const Block& block);
  /// From 0 for none to 9.
  static int density_of(int levels, int area);
};

/// The trace at each 8x8 cell of a frame. Positions are in luma samples.
class TraceGrid {
 public:
  TraceGrid() = default;
  explicit TraceGrid(Size coded)
      : columns_(coded.width / kMinBlockSize), traces_(coded.area() / (kMinBlockSize * kMinBlockSize)) {}

  bool empty() const { return traces_.empty(); }
  BlockTrace at(int x, int y) const { return traces_[index(x, y)]; }

  void store(const BlockRect& rect, BlockTrace trace) {
    for (int y = rect.y; y < rect.bottom(); y += kMinBlockSize)
      std::fill_n(&traces_[index(rect.x, y)], rect.width / kMinBlockSize, trace);
  }

 private:
  size_t index(int x, int y) const { return static_cast<size_t>(y >> 3) * columns_ + (x >> 3); }

  int columns_ = 0;
  std::vector<BlockTrace> traces_;
};

}  // namespace zoe

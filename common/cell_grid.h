#pragma once

#include <vector>

#include "common/aligned_buffer.h"
#include "common/block.h"
#include "common/picture.h"

namespace zoe {

/// What later blocks, later frames and the deblocking filter need to know about 8x8 luma samples.
struct Cell {
  Motion motion;
  uint8_t intra_mode = kPlanarMode;
  uint8_t qp = 0;
  Mode mode : 3 = Mode::kIntra;
  bool skipped : 1 = false;
  bool warped : 1 = false;
  uint8_t coded_planes : 3 = 0;  ///< A bit for each plane that has levels here.
  uint8_t width_class : 2 = 0;   ///< The block's width is 8 << width_class.
  uint8_t height_class : 2 = 0;
  bool luma_halved_across : 1 = false;
  bool luma_halved_down : 1 = false;
  bool chroma_from_luma : 1 = false;
  bool concealed : 1 = false;  ///< A decoder made its block up.

  int width() const { return kMinBlockSize << width_class; }
  int height() const { return kMinBlockSize << height_class; }
  bool is_intra() const { return mode == Mode::kIntra; }
};

/// The cells of a frame. Positions are in luma samples.
class CellGrid {
 public:
  explicit CellGrid(Size coded)
      : columns_(coded.width / kMinBlockSize),
        cells_(coded.area() / (kMinBlockSize * kMinBlockSize)),
        warps_(cells_.size() * sizeof(Warps)) {}

  const Cell& at(int x, int y) const { return cells_[index(x, y)]; }
  /// Only for a cell that is warped.
  const Warps& warps_at(int x, int y) const { return warps_.as<Warps>()[index(x, y)]; }

  /// The cells beside a node's top left sample; null outside its slice.
  const Cell* left_of(const Node& node) const { return node.sees_left() ? &at(node.rect.x - 1, node.rect.y) : nullptr; }
  const Cell* above(const Node& node) const { return node.sees_above() ? &at(node.rect.x, node.rect.y - 1) : nullptr; }

  /// How many of those two have a property.
  template <class Predicate>
  int count_neighbours(const Node& node, Predicate predicate) const {
    return (node.sees_left() && predicate(at(node.rect.x - 1, node.rect.y)) ? 1 : 0) +
           (node.sees_above() && predicate(at(node.rect.x, node.rect.y - 1)) ? 1 : 0);
  }

  void prefetch_superblock(int column, int row) const;

  void store(const Block& block);
  void store_concealed(const Block& block);
  void set_qp(const Block& block);

 private:
  size_t index(int x, int y) const { return static_cast<size_t>(y >> 3) * columns_ + (x >> 3); }
  void store_wedge_motion(const Block& block);
  void store_warped_motion(const Block& block);

  int columns_;
  std::vector<Cell> cells_;
  AlignedBuffer warps_;
};

}  // namespace zoe

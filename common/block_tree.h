#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "common/dsp/pixel.h"
#include "common/plane_view.h"
#include "common/static_vector.h"
#include "common/stream/frame_header.h"
#include "common/stream/sequence_header.h"

namespace zoe {

/// A horizontal split stacks its parts; a vertical one puts them side by side.
enum class Split : uint8_t { kNone, kQuad, kHorizontal, kVertical, kHorizontalTernary, kVerticalTernary };

constexpr bool is_vertical(Split split) { return split == Split::kVertical || split == Split::kVerticalTernary; }
constexpr bool is_ternary(Split split) { return split >= Split::kHorizontalTernary; }

struct Point {
  int x = 0;
  int y = 0;
};

/// A rectangle of the block tree, in luma samples, and how much of its surroundings is coded before it.
struct Node {
  BlockRect rect;
  int above_end = 0;         ///< Everything above the node is coded up to this x.
  int left_end = 0;          ///< Everything to its left is coded down to this y.
  uint8_t binary_depth = 0;  ///< The binary and ternary splits since the quadtree.
  /// The superblock with which its slice starts. What lies above or left of that counts as outside the picture.
  uint8_t slice_column = 0;
  uint8_t slice_row = 0;

  constexpr Point slice_corner() const { return {slice_column * kSuperblockSize, slice_row * kSuperblockSize}; }
  constexpr bool sees_left() const { return rect.x > slice_corner().x; }
  constexpr bool sees_above() const { return rect.y > slice_corner().y; }

  /// Whether a sample above or left of the node is in its slice and already coded.
  constexpr bool can_see(int x, int y) const {
    return x >= slice_corner().x && y >= slice_corner().y &&
           ((y < rect.y && x < above_end) || (x < rect.x && y < left_end));
  }
};

/// Without the block tree, all blocks have this size, unless the picture's edge cuts them.
inline constexpr int kMacroblockSize = 16;

class SplitSet {
 public:
  constexpr void add(Split split, bool condition = true) { bits_ |= (condition ? 1 : 0) << static_cast<int>(split); }
  constexpr bool has(Split split) const { return (bits_ >> static_cast<int>(split) & 1) != 0; }
  constexpr bool has_horizontal() const { return has(Split::kHorizontal); }
  constexpr bool has_vertical() const { return has(Split::kVertical); }
  constexpr bool can_split() const { return bits_ > 1; }

 private:
  int bits_ = 0;
};

using Parts = StaticVector<Node, 4>;

/// In coding order. Split::kNone gives the node itself.
Parts parts_of(const Node& node, Split split);

/// How a picture is divided into superblocks, and those into blocks.
class BlockTree {
 public:
  explicit BlockTree(const SequenceHeader& sequence);

  int columns() const { return columns_; }
  int rows() const { return rows_; }
  Size size() const { return size_; }
  int max_binary_depth() const { return max_binary_depth_; }

  int superblock_count() const { return columns_ * rows_; }
  /// Cuts the syntax and prediction of these superblocks off from all others. At first the picture is one slice.
  void make_slice(SuperblockRange slice);
  bool starts_slice(int column, int row) const { return slice_starts_[row * columns_ + column] == Place(column, row); }

  Node superblock(int column, int row) const;
  /// The part of a rectangle that is inside the coded picture.
  BlockRect clip(const BlockRect& rect) const;

  /// A node that sticks out of the picture has to be split, in one given way.
  SplitSet allowed_splits(const Node& node) const;
  /// The parts that are at least partly inside the picture.
  Parts children(const Node& node, Split split) const;

  /// Whether the quantiser may change anew at this node.
  bool starts_qp_group(const Node& node) const { return node.rect.area() >= qp_group_area_; }

 private:
  using Place = std::pair<uint8_t, uint8_t>;  ///< A superblock's column and row.

  Size size_;
  int columns_;
  int rows_;
  int max_binary_depth_;
  bool ternary_;
  bool macroblocks_;
  int qp_group_area_;
  std::vector<Place> slice_starts_;  ///< For each superblock.
};

}  // namespace zoe

#pragma once

#include "encoder/decide/block_search.h"

namespace zoe {

/// Decides how a superblock is split and how each block is coded, from the top down.
template <class Pixel>
class TreeSearch {
 public:
  TreeSearch(const QuantiseKernels& kernels, ToolSet tools) : block_search_(kernels, tools) {}

  /// Fills the superblock's syntax, its cells and its part of the picture in `frame`, which is the context's
  /// and the reconstructor's.
  void search(const SearchContext<Pixel>& context, Frame& frame, Reconstructor<Pixel>& reconstructor, int column,
              int row);
  int64_t take_searched_area() { return block_search_.take_searched_area(); }

 private:
  /// Where a node's syntax starts in the superblock's lists.
  struct Mark {
    size_t splits;
    size_t blocks;
    size_t levels;
    size_t shade_indices;
  };

  /// The best way found to code a node, set aside while others are tried.
  struct Snapshot {
    Superblock syntax;
    std::array<BlockBuffer<Pixel>, kMaxPlanes> planes;
  };

  /// Each split at least halves a node, and six halvings lead from 64x64 to 8x8.
  static constexpr int kMaxDepth = 6;

  float search_node(const Node& node, int depth, int qp, VectorHints hints, Outlook outlook);
  float search_split(const Node& node, Split split, int depth, int qp, const VectorHints& hints, Outlook outlook);
  float split_bits(const Node& node, SplitSet allowed, Split split) const;

  Mark mark() const;
  void rewind(const Mark& mark);
  void append(const Trial<Pixel>& trial, const Mark& mark, Superblock& syntax) const;
  void set_aside(const Trial<Pixel>& trial, const Mark& mark, Snapshot& snapshot) const;
  void set_aside(const BlockRect& rect, const Mark& mark, Snapshot& snapshot) const;
  void put_back(const BlockRect& rect, const Snapshot& snapshot);
  void copy_to_picture(const BlockRect& rect, const std::array<BlockBuffer<Pixel>, kMaxPlanes>& planes);

  const SearchContext<Pixel>* context_ = nullptr;
  Reconstructor<Pixel>* reconstructor_ = nullptr;
  CellGrid* cells_ = nullptr;
  Superblock* superblock_ = nullptr;
  BlockSearch<Pixel> block_search_;
  std::array<Snapshot, kMaxDepth> snapshots_;
};

}  // namespace zoe

#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "lab/motion/frame_pair.h"

namespace zoe::motion {

/// The figures of one search, over all frames so far. They need at least one.
class Tally {
 public:
  Tally(const Search& search, int bit_depth);

  /// `best` is the full search's field for the same range and blocks.
  void add(const FramePair& frames, const VectorField& field, const VectorField& best);

  const Search& search() const { return search_; }
  /// Of the prediction, from its mean squared error.
  double psnr() const;
  /// In bits a sample.
  double residual_entropy() const;
  /// In bits a vector, each taken as one symbol.
  double vector_entropy() const;
  /// Residual and vectors together.
  double bits_per_sample() const;
  double points_per_block() const { return per_block(points_); }
  /// The share of blocks with as low a SAD as the full search found.
  double found_best() const { return per_block(best_blocks_); }
  double seconds() const { return seconds_; }

 private:
  double per_block(int64_t total) const { return static_cast<double>(total) / static_cast<double>(blocks_); }

  Search search_;
  int max_sample_;
  std::vector<uint64_t> residual_counts_;  ///< From -max_sample_ on.
  std::map<std::pair<int, int>, uint64_t> vector_counts_;
  int64_t samples_ = 0;
  int64_t blocks_ = 0;
  int64_t best_blocks_ = 0;
  int64_t points_ = 0;
  double seconds_ = 0;
};

}  // namespace zoe::motion

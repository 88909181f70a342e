#pragma once

#include "common/stream/frame_header.h"
#include "common/stream/sequence_header.h"

namespace zoe {

class Picture;

/// Gradual decoding refresh (also known as intra refresh), as it stands in one frame.
///
/// In each cycle the *clean* superblocks spread over the picture in raster order. They depend on nothing but the clean
/// superblocks of that cycle's frames: they see references in which the rest is masked, and no loop filter reaches into
/// them. So after one whole cycle a decoder is exact, whatever it held before and whatever the encoder chose.
class Refresh {
 public:
  Refresh(const SequenceHeader& sequence, const FrameHeader& header);

  /// Whether the frame that is shown `distance` later than this one is of the same cycle. Without a refresh, all are.
  bool shares_cycle(int distance) const;
  /// How many superblocks of that frame this one's clean ones may see.
  int clean_count(int distance = 0) const;
  bool is_all_clean(int distance = 0) const { return clean_count(distance) == columns_ * rows_; }

  bool is_clean(int column, int row) const { return row * columns_ + column < clean_; }
  /// Whether a luma position is clean for the first time in this cycle, and so has nothing to be predicted from.
  bool is_new_at(int x, int y) const;
  /// Whether a clean superblock touches one that is not, be it by a corner.
  bool is_on_front(int column, int row) const;

  /// Copies a reference that is shown `distance` later, with its last clean samples repeated over all the others.
  void mask(const Picture& reference, int distance, Picture& masked) const;

 private:
  int columns_;
  int rows_;
  int period_;
  std::optional<int> phase_;
  int clean_;
  int clean_before_;
};

}  // namespace zoe

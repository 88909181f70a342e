#pragma once

#include <span>
#include <vector>

#include "encoder/search/scroll_finder.h"

namespace zoe {

/// Finds, by hashing, where the 8x8 cells of a screen's picture occur: anywhere in itself and in its
/// references.
class RepeatFinder {
 public:
  static constexpr int kSelf = -1;
  static constexpr int kExact = 16;

  struct Occurrence {
    int16_t x;
    int16_t y;
    int8_t reference;  ///< Or kSelf.
  };

  struct Reference {
    const Picture* picture;
    Scrolls scrolls;
  };

  /// Leaves out cells without detail, and cells that a reference has in the same place or where it scrolled from.
  /// Only the top `bits` of each sample are compared. With few, a letter is still found after it has been compressed.
  /// Returns the share of the cells sought that occur elsewhere.
  double find(const Picture& picture, std::span<const Reference> references, int bits = kExact);

  /// Of the cell that holds a luma sample.
  std::span<const Occurrence> occurrences(int x, int y) const;

 private:
  template <class Pixel>
  class Search;

  static constexpr int kNoPattern = -1;

  int columns_ = 0;
  std::vector<int> pattern_of_cell_;
  std::vector<std::vector<Occurrence>> patterns_;
};

}  // namespace zoe

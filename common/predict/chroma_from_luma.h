#pragma once

#include <array>

#include "common/block.h"
#include "common/picture.h"

namespace zoe {

/// Predicts a block's chroma from its reconstructed luma, by the straight line that best relates them along its edges.
template <class Pixel>
class ChromaFromLuma {
 public:
  ChromaFromLuma(const Picture& picture, const Node& node);

  void predict(ChromaMode mode, int plane, PlaneView<Pixel> prediction) const;

 private:
  /// Sums over pairs of luma and chroma samples.
  struct Moments {
    int64_t count = 0;
    int64_t luma = 0;
    int64_t luma_squared = 0;
    std::array<int64_t, 2> chroma{};
    std::array<int64_t, 2> product{};

    Moments operator+(const Moments& other) const;
  };

  Moments measure(const Picture& picture, const BlockRect& area) const;

  Size size_;
  Moments above_;
  Moments left_;
  std::array<int16_t, kSuperblockArea> luma_;  ///< At chroma's resolution, times 4.
};

}  // namespace zoe

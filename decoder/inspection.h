#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "common/picture.h"

namespace zoe {

/// Where a frame's or a block's bits went.
struct BitSplit {
  double headers = 0;
  double modes = 0;
  double vectors = 0;
  double coefficients = 0;
};

struct InspectedVector {
  int64_t reference = 0;  ///< Display index.
  double x = 0;           ///< In luma pixels.
  double y = 0;
};

struct InspectedBlock {
  BlockRect rect;    ///< In luma samples; it may reach up to 7 samples past the picture.
  std::string mode;  ///< "intra", "inter", "merge", "skip" or "copy".
  int qp = 0;
  std::vector<InspectedVector> vectors;
  BitSplit bits;
  std::vector<std::pair<std::string, std::string>> syntax;  ///< The other elements, as names and values.
  std::vector<int16_t> levels;  ///< The quantised coefficients of each coded transform in turn, in scan order.
};

/// How one frame was coded.
struct FrameInspection {
  std::vector<InspectedBlock> blocks;  ///< In coding order.
  BitSplit bits;                       ///< Adds up to the frame's size.
  std::shared_ptr<const Picture> prediction;
  std::shared_ptr<const Picture> unfiltered;  ///< Prediction plus residual, before the loop filters.
};

}  // namespace zoe

#pragma once

#include <optional>

namespace zoe {

/// How a frame is to be coded.
struct FramePlan {
  double qp = 0;  ///< The base quantiser.
  double expected_bits = 0;
  std::optional<double> most_bits{};  ///< What the buffer will hold for it.
};

/// What came of it.
struct FrameOutcome {
  double qp = 0;  ///< The base quantiser that it amounts to, with any steering.
  double bits = 0;
};

}  // namespace zoe

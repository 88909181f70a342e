#pragma once

#include <array>
#include <memory>
#include <string_view>

#include "decoder/decoder.h"
#include "lab/report/image.h"

namespace zoe {

/// The pictures that a frame can be seen as.
enum class View : uint8_t { kDecoded, kPrediction, kResidual, kSource, kError };
inline constexpr std::array<std::string_view, 5> kViewNames = {"decoded", "prediction", "residual", "source", "error"};

/// Residual and error are mostly too faint to see as they are.
inline constexpr int kDifferenceGain = 4;

constexpr bool needs_source(View view) { return view == View::kSource || view == View::kError; }

struct InspectedFrame {
  VideoFormat format;
  DecodedFrame decoded;                     ///< A damaged frame may have no inspection.
  std::shared_ptr<const Picture> source{};  ///< If the user named one.

  /// Empty if the frame was lost.
  const FrameInspection& coding() const;

  bool has(View view) const;
  RgbImage image(View view) const;
};

}  // namespace zoe

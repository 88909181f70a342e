#include "lab/inspect/inspected_frame.h"

namespace zoe {

const FrameInspection& InspectedFrame::coding() const {
  static const FrameInspection kNothing;
  return decoded.inspection ? *decoded.inspection : kNothing;
}

bool InspectedFrame::has(View view) const {
  if (needs_source(view)) return source != nullptr;
  return view == View::kDecoded || (coding().prediction && coding().unfiltered);
}

RgbImage InspectedFrame::image(View view) const {
  switch (view) {
    case View::kPrediction: return to_rgb(*coding().prediction, format);
    case View::kResidual: return luma_difference(*coding().unfiltered, *coding().prediction, kDifferenceGain);
    case View::kSource: return to_rgb(*source, format);
    case View::kError: return luma_difference(*decoded.picture, *source, kDifferenceGain);
    default: return to_rgb(*decoded.picture, format);
  }
}

}  // namespace zoe

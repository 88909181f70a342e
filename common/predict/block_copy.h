#pragma once

#include "common/frame.h"

/// On a screen, a block often repeats something in the same frame, such as a letter. A copy's vector is in whole
/// pixels.
namespace zoe {

inline constexpr int kCopyPredictors = 4;
using CopyPredictors = StaticVector<MotionVector, kCopyPredictors>;

CopyPredictors copy_predictors(const Frame& frame, const Node& node);

/// Whether all that the vector points to is inside the picture and coded before the node.
bool can_copy(const Frame& frame, const Node& node, MotionVector vector);

/// Copies from before the loop filters. A vector that is not allowed gives mid-grey.
template <class Pixel>
void predict_copy(const Frame& frame, const Node& node, MotionVector vector, int plane, PlaneView<Pixel> prediction);

}  // namespace zoe

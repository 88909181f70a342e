#pragma once

#include <map>
#include <utility>

#include "common/dsp/kernels.h"
#include "common/frame.h"

namespace zoe {

/// A key frame has no vectors to say how the picture has moved around its holes. This finds them by searching the frame
/// before it for the parts that were read (decoder-side motion estimation).
template <class Pixel>
class KeyFrameMotion {
 public:
  /// Reconstructs those parts, in a picture that it gives the frame.
  KeyFrameMotion(const Kernels<Pixel>& kernels, Frame& frame, FramePools& pools);

  /// At a point of a superblock that was read.
  MotionVector at(Point point);

  /// Whether the parts asked about are less like their matches than like a flat patch, as after a scene cut.
  bool is_new_scene() const { return mismatch_ > contrast_; }

 private:
  MotionVector search(const BlockRect& patch);

  const Kernels<Pixel>& kernels_;
  const Frame& frame_;
  std::map<std::pair<int, int>, MotionVector> found_;  ///< By the corner of the patch.
  MotionVector last_found_;
  int64_t mismatch_ = 0;
  int64_t contrast_ = 0;
};

}  // namespace zoe

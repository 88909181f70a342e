#pragma once

#include "lab/textbook/luma_clip.h"

namespace zoe::textbook {

/// The seven predictors of lossless JPEG, from the neighbours     C B
/// The first row uses number 1, and the first column number 2.    A ?
template <int kNumber>
int predict_jpeg(const LumaClip& clip, Position at) {
  if (at.x == 0 && at.y == 0) return clip.shape().mid_grey();
  if (at.y == 0) return clip[at.moved(-1, 0)];
  if (at.x == 0) return clip[at.moved(0, -1)];
  const int a = clip[at.moved(-1, 0)];
  const int b = clip[at.moved(0, -1)];
  const int c = clip[at.moved(-1, -1)];
  switch (kNumber) {
    case 1: return a;
    case 2: return b;
    case 3: return c;
    case 4: return a + b - c;
    case 5: return a + ((b - c) >> 1);
    case 6: return b + ((a - c) >> 1);
    default: return (a + b) >> 1;
  }
}

}  // namespace zoe::textbook

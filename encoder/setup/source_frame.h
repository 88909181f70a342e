#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "common/cpu.h"
#include "common/picture.h"
#include "common/pool.h"
#include "encoder/setup/picture_traits.h"

namespace zoe {

/// A picture to be encoded, with its luma at ever smaller sizes. All have their borders extended.
struct SourceFrame {
  int64_t display_index = 0;
  double seconds = 0;                                   ///< For which it is shown.
  std::vector<std::shared_ptr<const Picture>> pyramid;  ///< The picture itself, then each half the size of the last.
  Tone tone;
  ScreenMap screen;

  const Picture& picture() const { return *pyramid.front(); }
  const Picture& thumbnail() const { return *pyramid.back(); }
};

using SourcePointer = std::shared_ptr<const SourceFrame>;

class SourceFactory {
 public:
  SourceFactory(const Geometry& geometry, CpuLevel cpu);

  Pool<Picture>& pictures() { return pools_.front(); }
  std::shared_ptr<Picture> blank_picture() { return pictures().acquire(); }

  /// Makes the next frame in display order.
  SourcePointer make(std::shared_ptr<Picture> picture, double seconds = 0);

 private:
  CpuLevel cpu_;
  std::deque<Pool<Picture>> pools_;
  int64_t next_index_ = 0;
};

}  // namespace zoe

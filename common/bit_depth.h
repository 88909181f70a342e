#pragma once

#include <memory>

#include "common/picture.h"
#include "common/pool.h"

/// With Tool::kExtraPrecision, 8-bit video is coded with 10-bit samples, so that rounding errors do not pile up from
/// one reference to the next.
namespace zoe {

/// Fills a 10-bit picture, borders and all, from an 8-bit one.
void widen_picture(const Picture& narrow, Picture& wide);

/// Brings coded pictures to the video's own depth.
class OutputRounder {
 public:
  explicit OutputRounder(const Geometry& output) : geometry_(output), pool_(output) {}

  /// A picture that has the depth already is passed through.
  std::shared_ptr<const Picture> round(std::shared_ptr<const Picture> coded);

 private:
  Geometry geometry_;
  Pool<Picture> pool_;
};

}  // namespace zoe

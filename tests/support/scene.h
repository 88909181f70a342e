#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "common/picture.h"

namespace zoe::test {

/// In luma pixels a frame; fractions are rendered faithfully.
struct Velocity {
  double x = 0;
  double y = 0;
};

/// A textured rectangle in front of the background.
struct MovingObject {
  BlockRect start;    ///< Where it is in frame 0.
  Velocity velocity;  ///< Positive values move it right and down.
};

/// A generated clip with known motion. Its frames depend on nothing but these fields.
struct Scene {
  Geometry geometry{64, 48};
  uint32_t seed = 1;
  /// The camera's motion: the background at (x, y) was at (x + pan.x, y + pan.y) one frame earlier, so this is the
  /// motion vector to the previous frame.
  Velocity pan{};
  std::vector<MovingObject> objects{};
  int noise = 0;            ///< The most that is added to or taken from a sample, on the 8-bit scale.
  std::vector<int> cuts{};  ///< The frames at which a new shot begins.

  /// Fills the visible area of a picture of this geometry.
  void render(int frame, Picture& picture) const;

  /// A new picture, with its borders extended.
  std::shared_ptr<Picture> picture(int frame) const;
};

/// A pan with two objects that cross it, and slight noise.
Scene busy_scene(const Geometry& geometry, uint32_t seed = 1);

/// The visible samples as planar raw video, for comparing pictures.
std::string raw_bytes(const Picture& picture);

}  // namespace zoe::test

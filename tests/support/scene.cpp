#include "tests/support/scene.h"

#include <algorithm>
#include <cmath>

namespace zoe::test {
namespace {

/// A number in [-1, 1) that looks unrelated to that of any other arguments.
double random_at(uint32_t seed, int x, int y) {
  uint32_t hash = seed * 0x9E3779B1U ^ static_cast<uint32_t>(x) * 0x85EBCA77U ^ static_cast<uint32_t>(y) * 0xC2B2AE3DU;
  hash = (hash ^ hash >> 15) * 0x2C1B3C6DU;
  hash = (hash ^ hash >> 12) * 0x297A2D39U;
  return static_cast<int32_t>(hash ^ hash >> 15) / 2147483648.0;
}

/// Random values at whole coordinates, joined smoothly.
double smooth_noise(uint32_t seed, double x, double y) {
  const auto blend = [](double from, double to, double t) { return from + (to - from) * t * t * (3 - 2 * t); };
  const int left = static_cast<int>(std::floor(x));
  const int top = static_cast<int>(std::floor(y));
  const auto along = [&](int row) {
    return blend(random_at(seed, left, row), random_at(seed, left + 1, row), x - left);
  };
  return blend(along(top), along(top + 1), y - top);
}

/// In [-1, 1]. The coarse layers lead a descending search to the match, and the fine one makes the match unique.
double texture(uint32_t seed, double x, double y) {
  return 0.55 * smooth_noise(seed, x / 32, y / 32) + 0.3 * smooth_noise(seed + 1, x / 16, y / 16) +
         0.15 * smooth_noise(seed + 2, x / 4, y / 4);
}

/// The texture of whatever is frontmost at a luma position.
double visible_texture(const Scene& scene, uint32_t seed, int frame, double x, double y) {
  uint32_t object_seed = seed;
  for (const MovingObject& object : scene.objects) {
    object_seed += 16;
    const double inner_x = x - object.start.x - frame * object.velocity.x;
    const double inner_y = y - object.start.y - frame * object.velocity.y;
    if (inner_x >= 0 && inner_x < object.start.width && inner_y >= 0 && inner_y < object.start.height) {
      return texture(object_seed, inner_x, inner_y);
    }
  }
  return texture(seed, x + frame * scene.pan.x, y + frame * scene.pan.y);
}

template <class Pixel>
void render_plane(const Scene& scene, int frame, int plane, PlaneView<Pixel> view) {
  const Geometry& geometry = scene.geometry;
  const auto shot = static_cast<uint32_t>(std::ranges::count_if(scene.cuts, [&](int cut) { return cut <= frame; }));
  const uint32_t seed = scene.seed * 1000003U + shot * 4099U + plane * 4U;
  const double contrast = plane == 0 ? 120 : 50;
  for (int y = 0; y < geometry.plane_height(plane); ++y) {
    for (int x = 0; x < geometry.plane_width(plane); ++x) {
      const double shade =
          visible_texture(scene, seed, frame, x << geometry.shift_x(plane), y << geometry.shift_y(plane));
      const double value = 128 + contrast * shade + scene.noise * random_at(~seed + frame * 64U, x, y);
      const auto sample = static_cast<int>(std::lround(value * (1 << (geometry.bit_depth - 8))));
      view(x, y) = static_cast<Pixel>(std::clamp(sample, 0, geometry.max_sample()));
    }
  }
}

}  // namespace

void Scene::render(int frame, Picture& picture) const {
  for (int plane = 0; plane < geometry.planes(); ++plane) {
    with_pixel_type(geometry,
                    [&]<class Pixel>(Pixel) { render_plane(*this, frame, plane, picture.plane<Pixel>(plane)); });
  }
}

std::shared_ptr<Picture> Scene::picture(int frame) const {
  auto result = std::make_shared<Picture>(geometry);
  render(frame, *result);
  result->extend_borders();
  return result;
}

Scene busy_scene(const Geometry& geometry, uint32_t seed) {
  const int width = geometry.width;
  const int height = geometry.height;
  return {.geometry = geometry,
          .seed = seed,
          .pan = {1.25, -0.5},
          .objects = {{{width / 8, height / 8, width / 3, height / 3}, {2, 1}},
                      {{width / 2, height / 2, width / 4, height / 3}, {-1.5, 0.25}}},
          .noise = 2};
}

std::string raw_bytes(const Picture& picture) {
  const Geometry& geometry = picture.geometry();
  std::string bytes;
  for (int plane = 0; plane < geometry.planes(); ++plane) {
    const int row_bytes = geometry.plane_width(plane) * geometry.bytes_per_sample();
    for (int y = 0; y < geometry.plane_height(plane); ++y) {
      bytes.append(reinterpret_cast<const char*>(picture.bytes(plane).row(y)), row_bytes);
    }
  }
  return bytes;
}

}  // namespace zoe::test

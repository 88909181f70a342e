#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace zoe::textbook {

struct ClipShape {
  int width = 0;
  int height = 0;
  int frames = 0;
  int bits = 8;

  int max_sample() const { return (1 << bits) - 1; }
  int mid_grey() const { return 1 << (bits - 1); }
  int lines() const { return height * frames; }
  size_t samples() const { return static_cast<size_t>(width) * lines(); }
  bool operator==(const ClipShape&) const = default;
};

struct Position {
  int x = 0;
  int y = 0;
  int frame = 0;

  Position moved(int right, int down) const { return {x + right, y + down, frame}; }
};

/// Visits every sample in the order of transmission: frame by frame, top to bottom, left to right.
template <class Visit>
void in_scan_order(const ClipShape& shape, Visit visit) {
  for (int frame = 0; frame < shape.frames; ++frame) {
    for (int y = 0; y < shape.height; ++y) {
      for (int x = 0; x < shape.width; ++x) visit(Position{x, y, frame});
    }
  }
}

/// The brightness of a few frames. The textbook methods are defined on grey pictures, so this is all that they see.
class LumaClip {
 public:
  explicit LumaClip(const ClipShape& shape) : shape_(shape), samples_(shape.samples()) {}

  const ClipShape& shape() const { return shape_; }

  int operator[](Position at) const { return samples_[index(at)]; }

  /// The nearest sample to a position that may lie outside the picture.
  int nearest(Position at) const {
    return (*this)[{std::clamp(at.x, 0, shape_.width - 1), std::clamp(at.y, 0, shape_.height - 1), at.frame}];
  }

  /// Limits the value to the range of samples.
  void set(Position at, int value) {
    samples_[index(at)] = static_cast<int16_t>(std::clamp(value, 0, shape_.max_sample()));
  }

  /// The lines of all frames are numbered through.
  std::span<const int16_t> line(int number) const {
    return samples().subspan(static_cast<size_t>(number) * shape_.width, shape_.width);
  }
  Position start_of_line(int number) const { return {0, number % shape_.height, number / shape_.height}; }

  std::span<const int16_t> samples() const { return samples_; }

  void add_frame() {
    ++shape_.frames;
    samples_.resize(shape_.samples());
  }

  bool operator==(const LumaClip&) const = default;

 private:
  size_t index(Position at) const {
    return (static_cast<size_t>(at.frame) * shape_.height + at.y) * shape_.width + at.x;
  }

  ClipShape shape_;
  std::vector<int16_t> samples_;
};

}  // namespace zoe::textbook

#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/picture.h"

namespace zoe {

struct Rgb {
  uint8_t red = 0;
  uint8_t green = 0;
  uint8_t blue = 0;

  bool operator==(const Rgb&) const = default;
};

/// A picture for people to look at. It starts out black.
class RgbImage {
 public:
  explicit RgbImage(Size size) : size_(size), pixels_(static_cast<size_t>(size.area())) {}

  int width() const { return size_.width; }
  int height() const { return size_.height; }
  Rgb& operator()(int x, int y) { return pixels_[static_cast<size_t>(y) * size_.width + x]; }
  const Rgb& operator()(int x, int y) const { return pixels_[static_cast<size_t>(y) * size_.width + x]; }

  /// `area` must lie within the image.
  RgbImage cropped(const BlockRect& area) const;

 private:
  Size size_;
  std::vector<Rgb> pixels_;
};

/// Converts by the format's matrix and range. An unspecified matrix is BT.709 from 720 lines on, else BT.601.
RgbImage to_rgb(const Picture& picture, const VideoFormat& format = {});

/// The luma of `picture` less that of `other`, times `gain` on the 8-bit scale: mid-grey where they are equal.
RgbImage luma_difference(const Picture& picture, const Picture& other, int gain);

/// The bytes of a PNG file.
std::vector<uint8_t> to_png(const RgbImage& image);

/// The PNG as a data: URL.
std::string png_url(const RgbImage& image);

}  // namespace zoe

#include "lab/report/image.h"

#include <png.h>

#include <algorithm>

#include "common/error.h"
#include "lab/report/text.h"

namespace zoe {
namespace {

/// The shares of red and blue in luma.
struct Matrix {
  float red;
  float blue;
};

Matrix matrix_of(const ColourDescription& colour, int height) {
  constexpr Matrix kBt601{0.299F, 0.114F};
  constexpr Matrix kBt709{0.2126F, 0.0722F};
  constexpr Matrix kBt2020{0.2627F, 0.0593F};
  switch (colour.matrix) {
    case 1: return kBt709;
    case 5:
    case 6: return kBt601;
    case 9:
    case 10: return kBt2020;
    default: return height >= 720 ? kBt709 : kBt601;
  }
}

uint8_t to_byte(float value) { return static_cast<uint8_t>(std::clamp(value + 0.5F, 0.0F, 255.0F)); }

/// On the 8-bit scale, at a position given in luma samples.
float sample_at(const Picture& picture, int plane, int x, int y) {
  const Geometry& geometry = picture.geometry();
  if (plane >= geometry.planes()) return 128;
  x >>= geometry.shift_x(plane);
  y >>= geometry.shift_y(plane);
  if (geometry.bit_depth == 8) return picture.plane<uint8_t>(plane)(x, y);
  return static_cast<float>(picture.plane<uint16_t>(plane)(x, y)) / static_cast<float>(1 << (geometry.bit_depth - 8));
}

template <class Function>
RgbImage paint(const Geometry& geometry, Function colour_at) {
  RgbImage image({geometry.width, geometry.height});
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) image(x, y) = colour_at(x, y);
  }
  return image;
}

bool is_grey(const RgbImage& image) {
  const std::span pixels(&image(0, 0), static_cast<size_t>(image.width()) * image.height());
  return std::ranges::all_of(pixels, [](Rgb pixel) { return pixel.red == pixel.green && pixel.red == pixel.blue; });
}

std::vector<uint8_t> green_channel(const RgbImage& image) {
  std::vector<uint8_t> samples;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) samples.push_back(image(x, y).green);
  }
  return samples;
}

}  // namespace

RgbImage RgbImage::cropped(const BlockRect& area) const {
  RgbImage part(area.size());
  for (int y = 0; y < area.height; ++y) std::copy_n(&(*this)(area.x, area.y + y), area.width, &part(0, y));
  return part;
}

RgbImage to_rgb(const Picture& picture, const VideoFormat& format) {
  const Matrix matrix = matrix_of(format.colour, picture.geometry().height);
  const bool full = format.range == ColourRange::kFull;
  const float black = full ? 0 : 16;
  const float luma_gain = full ? 1 : 255.0F / 219;
  const float chroma_gain = full ? 2 : 2 * 255.0F / 224;
  return paint(picture.geometry(), [&](int x, int y) {
    const float luma = (sample_at(picture, 0, x, y) - black) * luma_gain;
    const float blue = luma + (sample_at(picture, 1, x, y) - 128) * chroma_gain * (1 - matrix.blue);
    const float red = luma + (sample_at(picture, 2, x, y) - 128) * chroma_gain * (1 - matrix.red);
    const float green = (luma - matrix.red * red - matrix.blue * blue) / (1 - matrix.red - matrix.blue);
    return Rgb{to_byte(red), to_byte(green), to_byte(blue)};
  });
}

RgbImage luma_difference(const Picture& picture, const Picture& other, int gain) {
  return paint(picture.geometry(), [&](int x, int y) {
    const float difference = sample_at(picture, 0, x, y) - sample_at(other, 0, x, y);
    const uint8_t grey = to_byte(128 + static_cast<float>(gain) * difference);
    return Rgb{grey, grey, grey};
  });
}

std::vector<uint8_t> to_png(const RgbImage& image) {
  static_assert(sizeof(Rgb) == 3, "libpng reads the pixels as packed bytes");
  const std::vector<uint8_t> grey = is_grey(image) ? green_channel(image) : std::vector<uint8_t>();
  const void* pixels = grey.empty() ? static_cast<const void*>(&image(0, 0)) : grey.data();

  png_image header{};
  header.version = PNG_IMAGE_VERSION;
  header.width = static_cast<png_uint_32>(image.width());
  header.height = static_cast<png_uint_32>(image.height());
  header.format = grey.empty() ? PNG_FORMAT_RGB : PNG_FORMAT_GRAY;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(header);
  std::vector<uint8_t> file(size);
  if (png_image_write_to_memory(&header, file.data(), &size, 0, pixels, 0, nullptr) == 0) {
    throw Error(std::string("cannot make a PNG picture: ") + header.message);
  }
  file.resize(size);
  return file;
}

std::string png_url(const RgbImage& image) { return "data:image/png;base64," + base64(to_png(image)); }

}  // namespace zoe

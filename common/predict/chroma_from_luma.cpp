#include "common/predict/chroma_from_luma.h"

namespace zoe {
namespace {

constexpr int kEdgeDepth = 2;
constexpr int kSlopeBits = 10;
/// Added to the variance of luma, so that a flat edge gives a flat prediction.
constexpr int kLumaNoise = 8;

/// Sums the luma under each chroma sample of an area, counting four samples whatever the subsampling.
template <class Pixel>
void subsample_luma(const Picture& picture, const BlockRect& area, int16_t* sums) {
  const int shift_x = picture.geometry().shift_x(1);
  const int shift_y = picture.geometry().shift_y(1);
  for (int y = area.y; y < area.bottom(); ++y, sums += area.width) {
    const Pixel* top = &picture.plane<Pixel>(0)(area.x << shift_x, y << shift_y);
    const Pixel* bottom = top + shift_y * picture.plane<Pixel>(0).stride;
    if (shift_x == 0) {
      for (int x = 0; x < area.width; ++x) sums[x] = static_cast<int16_t>(4 * top[x]);
    } else {
      for (int x = 0; x < area.width; ++x)
        sums[x] = static_cast<int16_t>(top[2 * x] + top[2 * x + 1] + bottom[2 * x] + bottom[2 * x + 1]);
    }
  }
}

}  // namespace

template <class Pixel>
auto ChromaFromLuma<Pixel>::Moments::operator+(const Moments& other) const -> Moments {
  return {count + other.count,
          luma + other.luma,
          luma_squared + other.luma_squared,
          {chroma[0] + other.chroma[0], chroma[1] + other.chroma[1]},
          {product[0] + other.product[0], product[1] + other.product[1]}};
}

template <class Pixel>
ChromaFromLuma<Pixel>::ChromaFromLuma(const Picture& picture, const Node& node) {
  const BlockRect rect = plane_rect(node.rect, picture.geometry(), 1);
  size_ = rect.size();
  subsample_luma<Pixel>(picture, rect, luma_.data());
  if (node.sees_above()) above_ = measure(picture, {rect.x, rect.y - kEdgeDepth, rect.width, kEdgeDepth});
  if (node.sees_left()) left_ = measure(picture, {rect.x - kEdgeDepth, rect.y, kEdgeDepth, rect.height});
}

template <class Pixel>
auto ChromaFromLuma<Pixel>::measure(const Picture& picture, const BlockRect& area) const -> Moments {
  std::array<int16_t, kEdgeDepth * kSuperblockSize> lumas;
  subsample_luma<Pixel>(picture, area, lumas.data());
  const std::array chroma{picture.plane<Pixel>(1).at(area), picture.plane<Pixel>(2).at(area)};
  Moments sums{.count = area.area()};
  for (int y = 0; y < area.height; ++y) {
    for (int x = 0; x < area.width; ++x) {
      const int luma = lumas[y * area.width + x];
      sums.luma += luma;
      sums.luma_squared += luma * luma;
      for (int index = 0; index < 2; ++index) {
        sums.chroma[index] += chroma[index](x, y);
        sums.product[index] += luma * chroma[index](x, y);
      }
    }
  }
  return sums;
}

template <class Pixel>
void ChromaFromLuma<Pixel>::predict(ChromaMode mode, int plane, PlaneView<Pixel> prediction) const {
  const Moments sums =
      mode == ChromaMode::kFromLuma ? above_ + left_ : (mode == ChromaMode::kFromLumaAbove ? above_ : left_);
  int slope = 0;
  int offset = 1 << (kBitDepth<Pixel> - 1 + kSlopeBits);
  if (sums.count > 0) {
    const int64_t noise = sums.count * sums.count * (kLumaNoise << 2 * kExtraBits<Pixel>);
    const int64_t variance = sums.count * sums.luma_squared - sums.luma * sums.luma + noise;
    const int64_t covariance = sums.count * sums.product[plane - 1] - sums.luma * sums.chroma[plane - 1];
    slope = static_cast<int>(
        std::clamp<int64_t>(covariance * (1 << kSlopeBits) / variance, -(1 << kSlopeBits), 1 << kSlopeBits));
    offset = static_cast<int>((sums.chroma[plane - 1] * (1 << kSlopeBits) - slope * sums.luma) / sums.count);
  }
  const auto [width, height] = size_;
  for (int y = 0; y < height; ++y) {
    const int16_t* luma = &luma_[y * width];
    Pixel* row = prediction.row(y);
    for (int x = 0; x < width; ++x)
      row[x] = clip_pixel<Pixel>(round_shift(static_cast<int16_t>(slope) * luma[x] + offset, kSlopeBits));
  }
}

template class ChromaFromLuma<uint8_t>;
template class ChromaFromLuma<uint16_t>;

}  // namespace zoe

#include "encoder/setup/picture_traits.h"

#include <cmath>
#include <numeric>

#include "common/dsp/pixel.h"

namespace zoe {
namespace {

struct PlaneMoments {
  double mean;
  double mean_square;
};

/// Of every `step`th row, about mid-grey.
template <class Pixel>
PlaneMoments moments_of(const Picture& picture, int plane, int step) {
  const int width = picture.geometry().plane_width(plane);
  int64_t sum = 0;
  int64_t squares = 0;
  double count = 0;
  for (int y = 0; y < picture.geometry().plane_height(plane); y += step, count += width) {
    const Pixel* row = picture.plane<Pixel>(plane).row(y);
    int row_sum = 0;
    int row_squares = 0;
    for (int x = 0; x < width; ++x) {
      const auto value = static_cast<int16_t>((row[x] >> kExtraBits<Pixel>)-128);
      row_sum += value;
      row_squares += value * value;
    }
    sum += row_sum;
    squares += row_squares;
  }
  return {static_cast<double>(sum) / count, static_cast<double>(squares) / count};
}

enum class Texture : uint8_t { kBlank, kSoft, kNatural, kDrawn };

constexpr int kSide = 16;
constexpr int kRows = 8;

/// How many samples have about the tile's lightest or its darkest value, whichever is commoner.
template <class Pixel>
int background_of(PlaneView<const Pixel> tile) {
  constexpr int kRinging = 12 << kExtraBits<Pixel>;
  Pixel darkest = tile(0, 0);
  Pixel lightest = darkest;
  for (int y = 0; y < kRows; ++y) {
    for (int x = 0; x < kSide; ++x) {
      darkest = std::min(darkest, tile(x, y));
      lightest = std::max(lightest, tile(x, y));
    }
  }
  int dark = 0;
  int light = 0;
  for (int y = 0; y < kRows; ++y) {
    for (int x = 0; x < kSide; ++x) {
      dark += tile(x, y) <= darkest + kRinging ? 1 : 0;
      light += tile(x, y) >= lightest - kRinging ? 1 : 0;
    }
  }
  return std::max(dark, light);
}

template <class Pixel>
Texture texture_of(PlaneView<const Pixel> tile) {
  constexpr int kSharpStep = 32 << kExtraBits<Pixel>;
  // A count for each column lets the compiler take a row at a time.
  std::array<Pixel, kSide> flat_in_column{};
  std::array<Pixel, kSide> sharp_in_column{};
  for (int y = 0; y < kRows; ++y) {
    const Pixel* row = tile.row(y);
#pragma GCC unroll 1
    for (int x = 0; x < kSide; ++x) {
      const auto step = static_cast<Pixel>(std::max(row[x], row[x + 1]) - std::min(row[x], row[x + 1]));
      flat_in_column[x] += step == 0 ? 1 : 0;
      sharp_in_column[x] += step >= kSharpStep ? 1 : 0;
    }
  }
  const int flat = std::accumulate(flat_in_column.begin(), flat_in_column.end(), 0);
  const int sharp = std::accumulate(sharp_in_column.begin(), sharp_in_column.end(), 0);
  if (sharp < kRows / 2) return flat >= kSide * kRows * 7 / 8 ? Texture::kBlank : Texture::kSoft;
  constexpr int kMuchOfTile = kSide * kRows * 2 / 5;
  if (flat >= kMuchOfTile) return Texture::kDrawn;
  // Once text has been compressed, its background is only nearly flat. One edge against the sky has fewer strokes.
  return sharp >= 2 * kRows && background_of(tile) >= kMuchOfTile ? Texture::kDrawn : Texture::kNatural;
}

struct Census {
  int blank = 0;
  int soft = 0;
  int natural = 0;
  int drawn = 0;
};

Census census_of(const Picture& picture, const BlockRect& area, int spacing) {
  std::array<int, 4> counts{};
  with_pixel_type(picture.geometry(), [&]<class Pixel>(Pixel) {
    for (int y = area.y; y < std::min(area.bottom(), picture.geometry().height); y += spacing) {
      for (int x = area.x; x < std::min(area.right(), picture.geometry().width); x += spacing)
        ++counts[static_cast<size_t>(texture_of(picture.plane<Pixel>(0).at(x, y)))];
    }
  });
  return {counts[0], counts[1], counts[2], counts[3]};
}

bool looks_like_screen(const Picture& picture) {
  const Geometry& geometry = picture.geometry();
  // An odd spacing keeps the samples from falling in step with lines of text.
  const int spacing = std::max(std::max(geometry.width, geometry.height) / 24, 16) | 1;
  const auto [blank, soft, natural, drawn] = census_of(picture, {0, 0, geometry.width, geometry.height}, spacing);
  // Video in a window may outnumber the text around it, but a camera's picture is seldom blank beside drawn edges.
  const bool is_mostly_drawn = drawn > natural && drawn * 50 > blank + soft;
  const int all = blank + soft + natural + drawn;
  return is_mostly_drawn || (drawn * 16 > all && blank * 8 > all);
}

}  // namespace

Tone measure_tone(const Picture& picture, const Picture& thumbnail) {
  return with_pixel_type(picture.geometry(), [&]<class Pixel>(Pixel) {
    const PlaneMoments luma = moments_of<Pixel>(thumbnail, 0, 1);
    double chroma = 0;
    constexpr int kChromaRows = 16;
    const int step = divide_up(picture.geometry().plane_height(1), kChromaRows);
    for (int plane = 1; plane < picture.geometry().planes(); ++plane)
      chroma += moments_of<Pixel>(picture, plane, step).mean_square;
    return Tone{luma.mean + 128, std::sqrt(std::max(luma.mean_square - luma.mean * luma.mean, 0.0)), std::sqrt(chroma)};
  });
}

ScreenMap::ScreenMap(const Picture& picture) {
  if (!looks_like_screen(picture)) return;
  const Geometry& geometry = picture.geometry();
  constexpr int kSpacing = 37;
  columns_ = divide_up(geometry.width, kSuperblockSize);
  for (int y = 0; y < geometry.height; y += kSuperblockSize) {
    for (int x = 0; x < geometry.width; x += kSuperblockSize) {
      const Census census = census_of(picture, {x, y, kSuperblockSize, kSuperblockSize}, kSpacing);
      natural_.push_back(census.drawn == 0 && census.blank == 0);
    }
  }
  has_video_ = std::count(natural_.begin(), natural_.end(), true) * 6 > std::ssize(natural_);
}

}  // namespace zoe

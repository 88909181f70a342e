#include "common/grain/grain_synthesiser.h"

#include <algorithm>
#include <cstdlib>

#include "common/dsp/kernels.h"

namespace zoe {
namespace {

constexpr int kPatchSide = 32;
constexpr int kPatchPlaces = 128;
constexpr int kSwatchSide = kPatchPlaces + kPatchSide;

/// Each bit of the result depends on every bit of `value`.
uint32_t scramble(uint32_t value) {
  constexpr uint32_t kGoldenRatio = 0x9e3779b1;
  for (int round = 0; round < 3; ++round) {
    value = (value + 1) * kGoldenRatio;
    value ^= value >> 15;
  }
  return value;
}

/// The sum of four random bytes is nearly Gaussian, with a standard deviation of 148.
int white_noise(int index) {
  const uint32_t bits = scramble(index);
  return static_cast<int>((bits & 255) + (bits >> 8 & 255) + (bits >> 16 & 255) + (bits >> 24)) - 2 * 255;
}

std::vector<int16_t> coloured_noise(const Grain::Shape& shape) {
  constexpr int kTaps = 2 * Grain::kReach + 1;
  constexpr int kWhiteSide = kSwatchSide + kTaps - 1;
  std::vector<int16_t> white(size_t{kWhiteSide} * kWhiteSide);
  for (int i = 0; i < std::ssize(white); ++i) white[i] = static_cast<int16_t>(white_noise(i));

  std::vector<int16_t> noise(size_t{kSwatchSide} * kSwatchSide);
  for (int y = 0; y < kSwatchSide; ++y) {
    std::array<int, kSwatchSide> sums{};
    for (int down = 0; down < kTaps; ++down) {
      for (int across = 0; across < kTaps; ++across) {
        const int8_t weight = shape[std::abs(down - Grain::kReach)][std::abs(across - Grain::kReach)];
        const int16_t* line = &white[(y + down) * kWhiteSide + across];
        for (int x = 0; x < kSwatchSide; ++x) sums[x] += weight * line[x];
      }
    }
    for (int x = 0; x < kSwatchSide; ++x)
      noise[y * kSwatchSide + x] = static_cast<int16_t>(round_shift(sums[x], log2_of(Grain::kUnitWeight)));
  }
  return noise;
}

grain::Strengths strengths_of(const Grain& grain, int plane) {
  grain::Strengths strengths;
  for (int i = 0; i < std::ssize(strengths); ++i) {
    const int band = i / 2;
    const int beside = std::clamp(i % 2 == 0 ? band - 1 : band + 1, 0, Grain::kBands - 1);
    strengths[i] = plane > 0 ? grain.chroma_strengths[plane - 1]
                             : round_shift(3 * grain.luma_strengths[band] + grain.luma_strengths[beside], 2);
  }
  return strengths;
}

}  // namespace

std::shared_ptr<const Picture> GrainSynthesiser::add(const Grain& grain, std::shared_ptr<const Picture> picture) {
  if (!grain.is_visible()) return picture;
  std::shared_ptr<Picture> output = pool_.acquire();
  with_pixel_type(picture->geometry(), [&]<class Pixel>(Pixel) {
    for (int plane = 0; plane < picture->geometry().planes(); ++plane)
      add_to_plane<Pixel>(grain, plane, *picture, *output);
  });
  return output;
}

PlaneView<const int16_t> GrainSynthesiser::swatch_for(const Grain& grain, int plane) {
  const int kind = std::min(plane, 1);
  Swatch& swatch = swatches_[kind];
  if (swatch.noise.empty() || swatch.shape != grain.shapes[kind])
    swatch = {grain.shapes[kind], coloured_noise(grain.shapes[kind])};
  return {swatch.noise.data(), kSwatchSide};
}

template <class Pixel>
void GrainSynthesiser::add_to_plane(const Grain& grain, int plane, const Picture& input, Picture& output) {
  const int width = input.geometry().plane_width(plane);
  const PlaneView<const int16_t> swatch = swatch_for(grain, plane);
  const grain::Strengths strengths = strengths_of(grain, plane);
  // The grid of patches moves from frame to frame, so that its seams cannot be seen.
  const uint32_t key = scramble(grain.seed * kMaxPlanes + plane);
  const int left = static_cast<int>(key % kPatchSide);
  const int top = static_cast<int>((key >> 8) % kPatchSide);

  std::vector<PlaneView<const int16_t>> patches(divide_up(left + width, kPatchSide));
  std::vector<int16_t> noise((patches.size() + 1) * kPatchSide);
  for (int y = 0; y < input.geometry().plane_height(plane); ++y) {
    const uint32_t row = (top + y) / kPatchSide;
    const int line = (top + y) % kPatchSide;
    for (uint32_t column = 0; column < patches.size(); ++column) {
      if (y == 0 || line == 0) {
        const uint32_t place = scramble(key + (row << 16) + column);
        patches[column] =
            swatch.at(static_cast<int>(place % kPatchPlaces), static_cast<int>((place >> 8) % kPatchPlaces));
      }
      std::copy_n(patches[column].row(line), kPatchSide, &noise[size_t{column} * kPatchSide]);
    }
    kernels_for<Pixel>(cpu_).grain.add(input.plane<Pixel>(plane).row(y), &noise[left], strengths, width,
                                       output.plane<Pixel>(plane).row(y));
  }
}

}  // namespace zoe

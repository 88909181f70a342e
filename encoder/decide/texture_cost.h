#pragma once

#include <cmath>

#include "encoder/decide/search_context.h"

namespace zoe {

/// The root of the squared differences from their mean, of 8x8 samples.
template <class Pixel>
float texture_in(const Kernels<Pixel>& kernels, PlaneView<const Pixel> tile) {
  constexpr Size kTile{kMinBlockSize, kMinBlockSize};
  alignas(64) static constexpr std::array<Pixel, 64> kBlack{};
  const int64_t sum = kernels.distortion.sad(tile, {kBlack.data(), 0}, kTile);
  const int64_t squares = kernels.distortion.sse(tile, {kBlack.data(), 0}, kTile);
  return std::sqrt(static_cast<float>(squares * kTile.area() - sum * sum)) / kMinBlockSize;
}

/// What it costs that `luma` is smoother or rougher than the block should be. To the eye, texture that is slightly
/// wrong is better than none, which is what the least squared error leaves.
template <class Pixel>
float texture_cost(const SearchContext<Pixel>& context, const Target& target, PlaneView<const Pixel> luma) {
  const float weight = context.configuration.tuning.texture_weight;
  if (weight == 0) return 0;
  const PlaneView<const Pixel> original = context.original(0, target.rect());
  float sum = 0;
  for (int y = 0; y < target.rect().height; y += kMinBlockSize) {
    for (int x = 0; x < target.rect().width; x += kMinBlockSize) {
      const float change = texture_in(context.kernels, original.at(x, y)) - texture_in(context.kernels, luma.at(x, y));
      sum += change * change;
    }
  }
  return weight * sum * target.error_weights[0] / (1 << 2 * kExtraBits<Pixel>);
}

}  // namespace zoe

#pragma once

#include "common/dsp/vector/tile.h"
#include "common/dsp/wiener.h"

namespace zoe::ZOE_LEVEL {

/// Calls `body` with the lanes to use along rows of `width` samples: `Widest`, unless that would reach too far past
/// them.
template <int Widest, class Body>
void with_lanes(int width, Body body) {
  if constexpr (kByteLanes == 64) {
    if (width % Widest != 0) return body(Constant<Widest / 2>{});
  }
  body(Constant<Widest>{});
}

/// The features of a run of samples. Limiting a neighbour to a range around the centre limits their difference.
template <int Lanes, class Pixel>
class Features {
 public:
  using V = Words<Lanes>;

  Features(const wiener::Input<Pixel>& input, int x, int y)
      : samples_(input.samples.at(x, y)),
        centre_(read_row<Lanes>(samples_.data)),
        low_(centre_ - splat<V>(input.usable_limit())),
        high_(centre_ + splat<V>(input.usable_limit())) {}

  V centre() const { return centre_; }

  V paired(wiener::Offset offset) const {
    const auto limited = [&](int x, int y) { return clamp(read_row<Lanes>(&samples_(x, y)), low_, high_); };
    return limited(offset.x, offset.y) + limited(-offset.x, -offset.y) - 2 * centre_;
  }

  V of_luma(int tap) const { return paired(wiener::kLumaOffsets[tap]); }

  /// `luma` points to the luma sample of the first chroma sample.
  template <int ShiftX>
  V of_chroma(int tap, PlaneView<const Pixel> luma) const {
    constexpr int kPaired = wiener::kChromaOffsets.size();
    if (tap < kPaired) return paired(wiener::kChromaOffsets[tap]);
    const wiener::Offset offset = wiener::kCrossOffsets[tap - kPaired];
    return subsample<ShiftX>(&luma(offset.x, offset.y)) - subsample<ShiftX>(luma.data);
  }

 private:
  template <int Shift>
  static V subsample(const Pixel* samples) {
    if constexpr (Shift == 0) {
      return read_row<Lanes>(samples);
    } else if constexpr (sizeof(Pixel) == 1) {
      return load<V>(samples) & 255;
    } else {
      using Pairs = Ints<Lanes / 2>;
      return pack_in_order(load<Pairs>(samples) & 0xffff, load<Pairs>(samples + Lanes) & 0xffff);
    }
  }

  PlaneView<const Pixel> samples_;
  V centre_;
  V low_;
  V high_;
};

/// Calls visit(x, y, centre, feature) for each run of a chroma block, where feature(tap) is one of its features.
template <class Pixel, class Visit>
void for_each_chroma_run(const wiener::Input<Pixel> input, Visit visit) {
  with_lanes<kWordLanes>(input.size.width, [&]<int Lanes>(Constant<Lanes>) {
    with_constant<1, 2>(1 << input.shift_x, [&]<int Step>(Constant<Step>) {
      for (int y = 0; y < input.size.height; ++y) {
        for (int x = 0; x < input.size.width; x += Lanes) {
          const Features<Lanes, Pixel> features(input, x, y);
          const PlaneView<const Pixel> luma = input.luma.at(x * Step, y << input.shift_y);
          visit(x, y, features.centre(), [&](int tap) { return features.template of_chroma<Step / 2>(tap, luma); });
        }
      }
    });
  });
}

}  // namespace zoe::ZOE_LEVEL

#pragma once

#include "common/dsp/kernels.h"
#include "common/motion.h"
#include "common/picture.h"
#include "common/predict/interpolation_filters.h"

namespace zoe {

/// One plane of a picture with extended borders, from which blocks are fetched at any fraction of a pixel. It behaves
/// as if the edge samples went on for ever. Rectangles are in the plane's own samples.
template <class Pixel>
class ReferencePlane {
 public:
  ReferencePlane() = default;

  ReferencePlane(const Kernels<Pixel>& kernels, const Picture& picture, int plane, bool long_filters = true)
      : samples_(picture.plane<Pixel>(plane)),
        interpolator_(plane == 0 && long_filters ? &kernels.inter.eight_tap : &kernels.inter.four_tap),
        size_{picture.geometry().plane_width(plane), picture.geometry().plane_height(plane)},
        bits_x_(kVectorBits + picture.geometry().shift_x(plane)),
        bits_y_(kVectorBits + picture.geometry().shift_y(plane)),
        short_filters_(long_filters ? (plane == 0 ? nullptr : &kCubicFilters) : &kLinearFilters) {}

  /// The block that is `dx` and `dy` whole samples away.
  PlaneView<const Pixel> displaced(const BlockRect& rect, int dx, int dy) const {
    return samples_.at(std::clamp(rect.x + dx, -rect.width - kTapReach, size_.width + kTapReach - 1),
                       std::clamp(rect.y + dy, -rect.height - kTapReach, size_.height + kTapReach - 1));
  }

  void fetch(const BlockRect& rect, MotionVector vector, PlaneView<Pixel> prediction) const {
    interpolator_->pixels(origin(rect, vector), rect.size(), taps(vector), prediction);
  }
  void fetch_precise(const BlockRect& rect, MotionVector vector, int16_t* prediction) const {
    interpolator_->precise(origin(rect, vector), rect.size(), taps(vector), prediction);
  }

 private:
  static constexpr int kTapReach = 4;

  PlaneView<const Pixel> origin(const BlockRect& rect, MotionVector vector) const {
    return displaced(rect, vector.x >> bits_x_, vector.y >> bits_y_);
  }
  const int8_t* taps(int component, int bits) const {
    const int phase = component & ((1 << bits) - 1);
    if (phase == 0) return nullptr;
    return short_filters_ == nullptr ? kLumaFilters[phase].data()
                                     : (*short_filters_)[phase << (kVectorBits + 1 - bits)].data();
  }
  FilterTaps taps(MotionVector vector) const { return {taps(vector.x, bits_x_), taps(vector.y, bits_y_)}; }

  PlaneView<const Pixel> samples_;
  const typename InterKernels<Pixel>::Interpolator* interpolator_ = nullptr;
  Size size_;
  int bits_x_ = 0;
  int bits_y_ = 0;
  const FourTapBank* short_filters_ = nullptr;
};

}  // namespace zoe

#pragma once

#include <array>
#include <cstdint>

#include "common/dsp/inter.h"
#include "common/dsp/pixel.h"

namespace zoe {

/// Vectors are in 1/16 of a luma pixel.
inline constexpr int kVectorBits = 4;
inline constexpr int kPixel = 1 << kVectorBits;

/// In luma lines: more than the filters' taps and the refinements together read beyond a displaced block.
inline constexpr int kReadMargin = 16;

/// Rounds halves away from zero, so that opposite motion stays opposite.
constexpr int round_symmetric(int value, int shift) {
  return value < 0 ? -round_shift(-value, shift) : round_shift(value, shift);
}

struct MotionVector {
  int16_t x = 0;
  int16_t y = 0;

  static constexpr MotionVector saturated(int x, int y) { return {saturate_int16(x), saturate_int16(y)}; }

  constexpr MotionVector operator+(MotionVector other) const { return saturated(x + other.x, y + other.y); }
  constexpr MotionVector operator-(MotionVector other) const { return saturated(x - other.x, y - other.y); }
  constexpr MotionVector operator*(int factor) const { return saturated(x * factor, y * factor); }

  /// To the nearest multiple of 2^shift.
  constexpr MotionVector rounded(int shift) const {
    const auto round = [shift](int value) {
      const int limit = 32767 >> shift;
      return static_cast<int16_t>(std::clamp(round_symmetric(value, shift), -limit, limit) * (1 << shift));
    };
    return {round(x), round(y)};
  }

  bool operator==(const MotionVector&) const = default;
};

/// The ratio of two distances in time, by which motion is stretched from one reference to another.
class TimeScale {
 public:
  constexpr TimeScale(int to, int from)
      : factor_(to == from ? 1 << kBits : std::clamp(to * (1 << kBits) / from, -32768, 32767)) {}

  constexpr int16_t operator()(int16_t value) const { return saturate_int16(round_symmetric(value * factor_, kBits)); }
  constexpr MotionVector operator()(MotionVector vector) const { return {(*this)(vector.x), (*this)(vector.y)}; }

 private:
  static constexpr int kBits = 10;
  int factor_;
};

inline constexpr int8_t kNoReference = -1;
inline constexpr uint8_t kEqualWeight = kFullWeight / 2;

/// One or two hypotheses of where a block comes from. An unused one is all zero, so that equal motion compares equal.
struct Motion {
  std::array<MotionVector, 2> vectors{};
  std::array<int8_t, 2> references{kNoReference, kNoReference};  ///< Indices into the frame's references.
  uint8_t weight = kEqualWeight;                                 ///< Of the second hypothesis.

  static constexpr Motion single(int reference, MotionVector vector) {
    return {{vector, {}}, {static_cast<int8_t>(reference), kNoReference}};
  }
  static constexpr Motion pair(int first, MotionVector a, int second, MotionVector b) {
    return {{a, b}, {static_cast<int8_t>(first), static_cast<int8_t>(second)}};
  }

  constexpr bool exists() const { return references[0] != kNoReference; }
  constexpr bool is_bi() const { return references[1] != kNoReference; }
  constexpr int hypotheses() const { return is_bi() ? 2 : 1; }

  /// With each hypothesis moved the same way.
  constexpr Motion moved(MotionVector shift) const {
    Motion result = *this;
    for (int h = 0; h < hypotheses(); ++h) result.vectors[h] = vectors[h] + shift;
    return result;
  }

  /// Comparing the arrays whole would call memcmp.
  constexpr bool has_references_of(const Motion& other) const {
    return references[0] == other.references[0] && references[1] == other.references[1];
  }
  constexpr bool operator==(const Motion& other) const {
    return vectors[0] == other.vectors[0] && vectors[1] == other.vectors[1] && has_references_of(other) &&
           weight == other.weight;
  }
};

/// How a vector changes across a block: `xy` is the change in its x for each pixel in y, times 2^kBits.
struct Warp {
  static constexpr int kBits = 9;

  int16_t xx = 0;
  int16_t xy = 0;
  int16_t yx = 0;
  int16_t yy = 0;

  /// The vector `dx` and `dy` pixels, each at most 256, from where it is `origin`.
  constexpr MotionVector at(MotionVector origin, int dx, int dy) const {
    return MotionVector::saturated(origin.x + round_symmetric(xx * dx + xy * dy, kBits),
                                   origin.y + round_symmetric(yx * dx + yy * dy, kBits));
  }
  /// The vectors at the corners of a block, between which all its others lie.
  constexpr std::array<MotionVector, 4> at_corners(MotionVector centre, Size size) const {
    const int x = size.width / 2;
    const int y = size.height / 2;
    return {at(centre, -x, -y), at(centre, x, -y), at(centre, -x, y), at(centre, x, y)};
  }
  constexpr Warp scaled(TimeScale scale) const { return {scale(xx), scale(xy), scale(yx), scale(yy)}; }

  bool operator==(const Warp&) const = default;
};

using Warps = std::array<Warp, 2>;

/// Affine motion. The vectors are those at the block's centre.
struct WarpedMotion {
  Motion motion;
  Warps warps{};

  bool operator==(const WarpedMotion&) const = default;
};

}  // namespace zoe

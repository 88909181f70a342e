// Turns a picture into 8-bit RGBA for a canvas. src/codec/colour.ts chooses the numbers.

#include <wasm_simd128.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

namespace {

constexpr int kLanes = 8;
constexpr int kWorkingBits = 14;
constexpr int kMidGrey = 1 << (kWorkingBits - 1);
constexpr int kOutputFractionBits = 4;

/// A plane without padding. Reading may go up to 16 bytes past its end.
struct Plane {
  const uint8_t* samples;
  int32_t width;
  int32_t height;
  int32_t shift_x;  ///< 1 if it is subsampled.
  int32_t shift_y;
  int32_t offset_x;  ///< Where its first sample lies, in halves of a luma pixel.
  int32_t offset_y;
};

struct Channel {
  std::array<int32_t, 3> weights;  ///< Of Y, U and V around mid-grey, with 13 fractional bits.
  int32_t constant;                ///< With kOutputFractionBits.
};

struct Conversion {
  int32_t bit_depth;
  int32_t plane_count;
  std::array<Plane, 3> planes;
  std::array<Channel, 3> channels;
};

v128_t blend(v128_t from, v128_t to, int quarters) {
  const v128_t share = wasm_i16x8_splat(static_cast<int16_t>(quarters << 13));
  return wasm_i16x8_add(from, wasm_i16x8_q15mulr_sat(wasm_i16x8_sub(to, from), share));
}

v128_t load(const uint8_t* row, int x, int bit_depth) {
  // Clang 16 would do a shift by a variable lane by lane.
  const v128_t scale = wasm_i16x8_splat(static_cast<int16_t>(1 << (kWorkingBits - bit_depth)));
  const v128_t samples = bit_depth == 8 ? wasm_u16x8_load8x8(row + x) : wasm_v128_load(row + 2 * x);
  return wasm_i16x8_sub(wasm_i16x8_mul(samples, scale), wasm_i16x8_splat(kMidGrey));
}

/// Gives a plane's rows at the size of luma, interpolated linearly, around 0 and with kWorkingBits.
class RowSampler {
 public:
  RowSampler(const Plane& plane, int bit_depth, int luma_width)
      : plane_(plane), bit_depth_(bit_depth), row_(luma_width + 2 * kLanes), narrow_(plane.width + 2 * kLanes) {}

  const int16_t* row() const { return row_.data(); }

  void move_to(int luma_y) {
    if (plane_.shift_x == 0) {
      read(luma_y, row_.data());
    } else {
      read(luma_y, &narrow_[1]);
      widen();
    }
  }

 private:
  const uint8_t* source_row(int y) const {
    return plane_.samples + std::clamp(y, 0, plane_.height - 1) * plane_.width * (bit_depth_ == 8 ? 1 : 2);
  }

  void read(int luma_y, int16_t* out) const {
    const int quarters = plane_.shift_y == 0 ? 4 * luma_y : 2 * luma_y - plane_.offset_y;
    const uint8_t* const above = source_row(quarters >> 2);
    const uint8_t* const below = source_row((quarters >> 2) + 1);
    const int fraction = quarters & 3;
    const int depth = bit_depth_;
    for (int x = 0, width = plane_.width; x < width; x += kLanes) {
      const v128_t upper = load(above, x, depth);
      wasm_v128_store(out + x, fraction == 0 ? upper : blend(upper, load(below, x, depth), fraction));
    }
  }

  void widen() {
    int16_t* const samples = &narrow_[1];
    samples[-1] = samples[0];
    samples[plane_.width] = samples[plane_.width - 1];
    int16_t* const out = row_.data();
    const int offset = plane_.offset_x;
    for (int x = 0, width = plane_.width; x < width; x += kLanes) {
      const v128_t here = wasm_v128_load(samples + x);
      const v128_t even = blend(here, wasm_v128_load(samples + x - 1), offset);
      const v128_t odd = blend(here, wasm_v128_load(samples + x + 1), 2 - offset);
      wasm_v128_store(out + 2 * x, wasm_i16x8_shuffle(even, odd, 0, 8, 1, 9, 2, 10, 3, 11));
      wasm_v128_store(out + 2 * x + kLanes, wasm_i16x8_shuffle(even, odd, 4, 12, 5, 13, 6, 14, 7, 15));
    }
  }

  Plane plane_;
  int bit_depth_;
  std::vector<int16_t> row_;
  std::vector<int16_t> narrow_;  ///< With a sample of margin on either side.
};

class Mixer {
 public:
  explicit Mixer(const Channel& channel)
      : luma_(splat(channel.weights[0])),
        blue_(splat(channel.weights[1])),
        red_(splat(channel.weights[2])),
        constant_(splat(channel.constant + (1 << (kOutputFractionBits - 1)))) {}

  v128_t operator()(v128_t y, v128_t u, v128_t v) const {
    const v128_t chroma = wasm_i16x8_add(wasm_i16x8_q15mulr_sat(u, blue_), wasm_i16x8_q15mulr_sat(v, red_));
    const v128_t luma = wasm_i16x8_add(wasm_i16x8_q15mulr_sat(y, luma_), constant_);
    return wasm_i16x8_shr(wasm_i16x8_add(luma, chroma), kOutputFractionBits);
  }

 private:
  static v128_t splat(int value) { return wasm_i16x8_splat(static_cast<int16_t>(value)); }

  v128_t luma_;
  v128_t blue_;
  v128_t red_;
  v128_t constant_;
};

void store_pixels(uint32_t* out, v128_t red, v128_t green, v128_t blue) {
  const v128_t red_blue = wasm_u8x16_narrow_i16x8(red, blue);
  const v128_t green_alpha = wasm_u8x16_narrow_i16x8(green, wasm_i16x8_splat(255));
  const v128_t front =
      wasm_i8x16_shuffle(red_blue, green_alpha, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
  const v128_t back =
      wasm_i8x16_shuffle(red_blue, green_alpha, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
  wasm_v128_store(out, wasm_i16x8_shuffle(front, back, 0, 8, 1, 9, 2, 10, 3, 11));
  wasm_v128_store(out + kLanes / 2, wasm_i16x8_shuffle(front, back, 4, 12, 5, 13, 6, 14, 7, 15));
}

}  // namespace

/// `out` needs room for 8 pixels more than the picture has.
extern "C" [[clang::export_name("convert_to_rgba")]] void convert_to_rgba(const Conversion* conversion, uint32_t* out) {
  const int width = conversion->planes[0].width;
  const auto sampler = [&](int plane) { return RowSampler(conversion->planes[plane], conversion->bit_depth, width); };
  std::array samplers{sampler(0), sampler(1), sampler(2)};
  const Mixer red(conversion->channels[0]);
  const Mixer green(conversion->channels[1]);
  const Mixer blue(conversion->channels[2]);
  const std::array rows{samplers[0].row(), samplers[1].row(), samplers[2].row()};
  for (int row = 0; row < conversion->planes[0].height; ++row, out += width) {
    for (int plane = 0; plane < conversion->plane_count; ++plane) samplers[plane].move_to(row);
    for (int x = 0; x < width; x += kLanes) {
      const v128_t y = wasm_v128_load(rows[0] + x);
      const v128_t u = wasm_v128_load(rows[1] + x);
      const v128_t v = wasm_v128_load(rows[2] + x);
      store_pixels(out + x, red(y, u, v), green(y, u, v), blue(y, u, v));
    }
  }
}

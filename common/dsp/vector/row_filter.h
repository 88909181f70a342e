#pragma once

#include "common/dsp/vector/tile.h"

namespace zoe::ZOE_LEVEL {

/// Filters the rows of a tile `T`. The magnitudes of the taps add up to at most 128, so sums of bytes fit words.
template <class Pixel, int Taps, class T>
class RowFilter {
 public:
  using Samples = typename T::Samples;

  /// quads(i) has taps 4i to 4i + 3 in every four bytes. They may differ from row to row.
  template <class Quads>
  explicit RowFilter(Quads quads) {
    unroll<Taps / 2>([&]<int Pair>(Constant<Pair>) {
      // Bytes are repeated to fill their quad; for words they go to the high bytes, and shifting extends their signs.
      constexpr auto kSources = vector_of<Bytes<2 * T::kLanes>>(
          [](int i) { return i % 16 / 4 * 4 + Pair % 2 * 2 + i / static_cast<int>(sizeof(Pixel)) % 2; });
      taps_[Pair] = look_up(quads(Pair / 2), kSources) >> 8 * (sizeof(Pixel) - 1);
    });
  }

  /// The sums, after round_shift(). row(y) points to the sample under the first tap.
  template <int Shift, class Row>
  Samples apply(Row row) const {
    if constexpr (sizeof(Pixel) == 1) {
      return round_words<Shift>(sum_bytes(row));
    } else {
      return filter_words<Shift>(row);
    }
  }

 private:
  static constexpr int kColumns = T::kColumns;

  /// In each part, the 16 bytes from the first that its 8 sums need; for 4 columns, 8 bytes of each of two rows.
  template <class Row>
  static auto windows(Row row) {
    const auto rows = gather_rows<2 * kColumns, T::kRows>(row);
    if constexpr (kColumns <= 8) {
      return rows;
    } else {
      constexpr int kPerRow = kColumns / 4;
      return as<uint8_t>(
          shuffle(as<int64_t>(rows), [](int i) { return i / kPerRow * kPerRow + (i % kPerRow + 1) / 2; }));
    }
  }

  template <class Row>
  Samples sum_bytes(Row row) const {
    Samples sum{};
    unroll<Taps / 2>([&]<int Pair>(Constant<Pair>) {
      constexpr int kReload = kColumns == 4 ? Pair / 2 * 4 : 0;
      constexpr auto kSources = vector_of<Bytes<2 * T::kLanes>>([](int i) {
        const int output = i % 16 / 2;
        return (kColumns == 4 ? output / 4 * 8 + output % 4 : output) + i % 2 + 2 * Pair - kReload;
      });
      const auto pixels = windows([&](int y) { return row(y) + kReload; });
      sum = add_weighted_bytes(sum, look_up_byte_pairs(pixels, as<int16_t>(kSources)), taps_[Pair]);
    });
    return sum;
  }

  template <int Shift, class Row>
  Samples filter_words(Row row) const {
    const auto read = [&](int offset) { return T::gather([&](int y) { return row(y) + offset; }); };
    const auto under_tap = [&]<int Tap>(Constant<Tap>) {
      if constexpr (kColumns == 4) {
        return read(Tap);
      } else {
        return slide<2 * Tap>(read(0), read(8));
      }
    };
    return convolve<Shift>(under_tap, taps_);
  }

  std::array<Samples, Taps / 2> taps_;
};

}  // namespace zoe::ZOE_LEVEL

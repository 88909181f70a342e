#pragma once

#include <algorithm>

#include "common/dsp/pixel.h"
#include "common/dsp/vector/products.h"
#include "common/dsp/vector/sums.h"
#include "common/plane_view.h"

/// Moves rectangles of samples in and out of vectors.
namespace zoe::ZOE_LEVEL {

/// `RowBytes` from each of the addresses row(0) to row(Rows - 1), one after another, in at least 16 bytes.
template <int RowBytes, int Rows, int First = 0, class Row>
auto gather_rows(Row row) {
  if constexpr (Rows > 1) {
    constexpr int kHalfBytes = RowBytes * Rows / 2;
    const auto top = gather_rows<RowBytes, Rows / 2, First>(row);
    const auto bottom = gather_rows<RowBytes, Rows / 2, First + Rows / 2>(row);
    if constexpr (kHalfBytes >= 16) {
      return join(top, bottom);
    } else {
      using Half = std::conditional_t<kHalfBytes == 8, int64_t, int32_t>;
      return as<uint8_t>(zip_low(as<Half>(top), as<Half>(bottom)));
    }
  } else if constexpr (RowBytes < 16) {
    return load_low<RowBytes>(row(First));
  } else {
    return load<Bytes<RowBytes>>(row(First));
  }
}

template <int Columns, int Rows, class Sample>
auto load_rows(PlaneView<Sample> view) {
  return gather_rows<Columns * sizeof(Sample), Rows>([view](int y) { return view.row(y); });
}

template <int Columns, int Rows, class Sample, class V>
void store_rows(PlaneView<Sample> view, V vector) {
  constexpr int kRowBytes = Columns * sizeof(Sample);
  if constexpr (kRowBytes < 16 && sizeof(V) == 16) {
    const auto rows = as<std::conditional_t<kRowBytes == 8, double, int32_t>>(vector);
    unroll<Rows>([&](int y) { store(view.row(y), rows[y]); });
  } else if constexpr (Rows == 1) {
    store(view.data, vector);
  } else {
    store_rows<Columns, Rows / 2>(view, low_half(vector));
    store_rows<Columns, Rows / 2>(view.at(0, Rows / 2), high_half(vector));
  }
}

/// The lanes that hold pixels as they are in memory.
template <class Pixel>
using PixelLane = std::conditional_t<sizeof(Pixel) == 1, uint8_t, int16_t>;

/// Words clipped to pixels, in at least 16 bytes.
template <class Pixel, class V>
auto to_pixels(V words) {
  if constexpr (sizeof(Pixel) == 2) {
    return clamp(words, V{}, splat<V>((1 << kBitDepth<Pixel>)-1));
  } else if constexpr (sizeof(V) == 16) {
    return pack_low(words);
  } else if constexpr (sizeof(V) == 32) {
    return pack(low_half(words), high_half(words));
  } else {
    return low_half(pack_in_order(words, words));
  }
}

/// A rectangle of samples as one vector of words, row after row.
template <int Columns, int Rows>
struct Tile {
  static constexpr int kColumns = Columns;
  static constexpr int kRows = Rows;
  static constexpr int kLanes = Columns * Rows;
  using Samples = Words<kLanes>;

  /// Row y starts at row(y).
  template <class Row>
  static Samples gather(Row row) {
    if constexpr (sizeof(*row(0)) == 1) {
      return widen<kLanes>(gather_rows<Columns, Rows>(row));
    } else {
      return as<int16_t>(gather_rows<2 * Columns, Rows>(row));
    }
  }

  template <class Sample>
  static Samples read(PlaneView<Sample> view) {
    return gather([view](int y) { return view.row(y); });
  }

  /// Clips to the range of pixels.
  template <class Pixel>
  static void write(PlaneView<Pixel> view, Samples samples) {
    store_rows<Columns, Rows>(view, to_pixels<Pixel>(samples));
  }

  /// values[x] all down column x.
  template <class Sample>
  static Samples by_column(const Sample* values) {
    if constexpr (sizeof(Sample) == 1) {
      return widen<kLanes>(broadcast<Bytes<std::max(kLanes, 16)>, Columns>(values));
    } else {
      return broadcast<Samples, 2 * Columns>(values);
    }
  }

  /// values[y] all along row y. Reads four values.
  template <class Sample>
  static Samples by_row(const Sample* values) {
    constexpr auto kSources = vector_of<Samples>([](int lane) {
      const int y = lane / Columns;
      return sizeof(Sample) == 1 ? 0x8000 + y : 0x0100 + 0x0202 * y;
    });
    return look_up(broadcast<Samples, 4 * sizeof(Sample)>(values), kSources);
  }

  /// Calls visit(x, y) for each tile of a block.
  template <class Visit>
  static void cover(Size size, Visit visit) {
    for (int y = 0; y < size.height; y += Rows) {
#pragma GCC unroll 4
      for (int x = 0; x < size.width; x += Columns) visit(x, y);
    }
  }
};

template <int Lanes, class Sample>
Words<Lanes> read_row(const Sample* samples) {
  return Tile<Lanes, 1>::gather([samples](int) { return samples; });
}

/// For runs of 16 words, which the widest vectors would not fill and the narrowest cannot hold.
inline constexpr int kUpTo16Lanes = std::min(kWordLanes, 16);

/// The largest tile that covers any block of this width. Its lanes are consecutive in rows of that width.
template <int Width>
using TileFor = Tile<std::min(Width, kWordLanes), std::clamp(kWordLanes / Width, 1, 4)>;

/// Calls `body` with a power of two as a constant, or with `Max` if it is larger.
template <int Min = 4, int Max = kSuperblockSize, class Body>
auto with_constant(int value, Body body) {
  if constexpr (Min < Max) {
    if (value > Min) return with_constant<2 * Min, Max>(value, body);
  }
  return body(Constant<Min>{});
}

/// The same rows from the bottom up.
template <class Sample>
PlaneView<Sample> upside_down(PlaneView<Sample> view, int height) {
  return {view.row(height - 1), -view.stride};
}

}  // namespace zoe::ZOE_LEVEL

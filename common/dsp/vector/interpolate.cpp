#include "common/dsp/vector/install.h"
#include "common/dsp/vector/row_filter.h"

namespace zoe::ZOE_LEVEL {
namespace {

template <class Pixel>
constexpr int kPrecision = kPreciseBits - kBitDepth<Pixel>;
/// From a filtered sum of pixels to a precise sample.
template <class Pixel>
constexpr int kFirstShift = kFilterBits - kPrecision<Pixel>;

/// Puts a tile of precise samples into a prediction, which holds either such samples or pixels.
template <class T, class Sample>
void put(PlaneView<Sample> prediction, typename T::Samples precise) {
  if constexpr (!std::is_same_v<Sample, int16_t>) {
    T::write(prediction, round_words<kPrecision<Sample>>(precise));
  } else if (prediction.stride == T::kColumns) {
    store(prediction.data, precise);
  } else {
    store_rows<T::kColumns, T::kRows>(prediction, precise);
  }
}

/// A function from a place in the reference to the tile there, filtered across.
template <int Taps, class T, class Pixel>
auto filter_across(const int8_t* taps) {
  const auto quads = [taps](int i) { return broadcast<typename T::Samples, 4>(taps + 4 * i); };
  return [filter = RowFilter<Pixel, Taps, T>(quads)](PlaneView<const Pixel> reference) {
    return filter.template apply<kFirstShift<Pixel>>([&](int y) { return reference.row(y) - (Taps / 2 - 1); });
  };
}

/// Filters columns of 8-bit pixels. A pair is the samples of two rows, arranged for multiplying by two taps.
template <int Taps, class V>
struct ByteColumnFilter {
  std::array<V, Taps / 2> taps;

  explicit ByteColumnFilter(const int8_t* values)
      : taps(array_of<Taps / 2>([values](int i) { return broadcast<V, 2>(values + 2 * i); })) {}

  static BytePairs<V> pair(V upper, V lower) { return pair_up_bytes(upper, lower); }

  /// pairs(i) is for taps 2i and 2i + 1.
  template <class PairAt>
  V operator()(PairAt pairs) const {
    V sum{};
    unroll<Taps / 2>([&](int i) { sum = add_weighted_bytes(sum, pairs(i), taps[i]); });
    return round_words<kFirstShift<uint8_t>>(sum);
  }
};

/// The same for words, whose sums need 32 bits.
template <int Taps, class V, int Shift>
struct WordColumnFilter {
  std::array<Pairs<V>, Taps / 2> taps;

  explicit WordColumnFilter(const int8_t* values)
      : taps(array_of<Taps / 2>([values](int i) {
          const auto bytes = broadcast<Bytes<sizeof(V)>, 2>(values + 2 * i);
          const V both = as<int16_t>(zip_low(bytes, bytes)) >> 8;
          return zipped_pairs(both, both);
        })) {}

  static Pairs<V> pair(V upper, V lower) { return pair_up(upper, lower); }

  template <class PairAt>
  V operator()(PairAt pairs) const {
    return weighted_sum<Shift, Taps / 2>(pairs, [&](int i) { return taps[i]; });
  }
};

/// A block is filtered down in strips. A tile has two rows of one, unless that would leave fewer than 8 columns.
constexpr int kWidestStrip = std::max(kWordLanes / 2, 8);
template <int Columns>
using StripTile = Tile<Columns, std::min(kWordLanes / Columns, 2)>;

/// Works down each strip two rows at a time, so that each row is read once and stays in registers.
template <int Taps, class T, class Pixel, class Read, class Filter, class Sample>
  requires(T::kRows == 2)
void filter_down(PlaneView<const Pixel> reference, Size size, Read read, const Filter& filter,
                 PlaneView<Sample> prediction) {
  for (int x = 0; x < size.width; x += T::kColumns) {
    PlaneView<const Pixel> source = reference.at(x, 1 - Taps / 2);
    auto previous = read(PlaneView<const Pixel>{source.data, 0});
    const auto next_pair = [&] {
      const auto rows = read(source.at(0, 1));
      const auto rows_above =
          shuffle(as<int64_t>(previous), as<int64_t>(rows), [](int i) { return i + T::kColumns / 4; });
      source = source.at(0, 2);
      previous = rows;
      return Filter::pair(as<int16_t>(rows_above), rows);
    };
    std::array<decltype(next_pair()), Taps / 2> pairs;
    unroll<Taps / 2 - 1>([&](int i) { pairs[i] = next_pair(); });
    for (int y = 0; y < size.height; y += 2) {
      pairs.back() = next_pair();
      put<T>(prediction.at(x, y), filter([&](int i) { return pairs[i]; }));
      unroll<Taps / 2 - 1>([&](int i) { pairs[i] = pairs[i + 1]; });
    }
  }
}

/// With one row a tile there are twice as many pairs to keep, so they go through memory.
template <int Taps, class T, class Pixel, class Read, class Filter, class Sample>
  requires(T::kRows == 1)
void filter_down(PlaneView<const Pixel> reference, Size size, Read read, const Filter& filter,
                 PlaneView<Sample> prediction) {
  for (int x = 0; x < size.width; x += T::kColumns) {
    const PlaneView<const Pixel> source = reference.at(x, 1 - Taps / 2);
    auto previous = read(source);
    std::array<decltype(Filter::pair(previous, previous)), kSuperblockSize + Taps - 2> pairs;
    for (int y = 0; y < size.height + Taps - 2; ++y) {
      const auto row = read(source.at(0, y + 1));
      pairs[y] = Filter::pair(std::exchange(previous, row), row);
    }
    for (int y = 0; y < size.height; ++y) {
      put<T>(prediction.at(x, y), filter([top = &pairs[y]](int i) { return top[2 * i]; }));
    }
  }
}

template <int Taps, class Pixel, class Sample>
[[gnu::flatten, gnu::noinline]] void interpolate_both(PlaneView<const Pixel> reference, Size size,
                                                      const FilterTaps& taps, PlaneView<Sample> prediction) {
  with_constant<4, kWidestStrip>(size.width, [&]<int Columns>(Constant<Columns>) {
    using T = StripTile<Columns>;
    filter_down<Taps, T>(reference, size, filter_across<Taps, T, Pixel>(taps.horizontal),
                         WordColumnFilter<Taps, typename T::Samples, kFilterBits>(taps.vertical), prediction);
  });
}

template <int Taps, class Pixel, class Sample>
[[gnu::flatten, gnu::noinline]] void interpolate_down(PlaneView<const Pixel> reference, Size size, const int8_t* taps,
                                                      PlaneView<Sample> prediction) {
  with_constant<4, kWidestStrip>(size.width, [&]<int Columns>(Constant<Columns>) {
    using T = StripTile<Columns>;
    using Filter = std::conditional_t<sizeof(Pixel) == 1, ByteColumnFilter<Taps, typename T::Samples>,
                                      WordColumnFilter<Taps, typename T::Samples, kFirstShift<Pixel>>>;
    const auto read = [](PlaneView<const Pixel> rows) { return T::read(rows); };
    filter_down<Taps, T>(reference, size, read, Filter(taps), prediction);
  });
}

template <int Taps, class Pixel, class Sample>
[[gnu::flatten, gnu::noinline]] void interpolate_across(PlaneView<const Pixel> reference, Size size, const int8_t* taps,
                                                        PlaneView<Sample> prediction) {
  with_constant<4, kWordLanes>(size.width, [&]<int Columns>(Constant<Columns>) {
    using T = TileFor<Columns>;
    const auto filter = filter_across<Taps, T, Pixel>(taps);
    for (int x = 0; x < size.width; x += Columns) {
      for (int y = 0; y < size.height; y += T::kRows) put<T>(prediction.at(x, y), filter(reference.at(x, y)));
    }
  });
}

template <class Pixel, class Sample>
[[gnu::flatten, gnu::noinline]] void copy(PlaneView<const Pixel> reference, Size size, PlaneView<Sample> prediction) {
  with_constant(size.width, [&]<int Width>(Constant<Width>) {
    if constexpr (std::is_same_v<Sample, Pixel>) {
      constexpr int kColumns = std::min<int>(Width, kByteLanes / sizeof(Pixel));
      constexpr int kAcross = Width / kColumns;
      for (int top = 0; top < size.height; top += 4) {
        unroll<4 * kAcross>([&](int i) {
          const int x = i % kAcross * kColumns;
          const int y = top + i / kAcross;
          store_rows<kColumns, 1>(prediction.at(x, y), load_rows<kColumns, 1>(reference.at(x, y)));
        });
      }
    } else {
      using T = TileFor<Width>;
      T::cover({Width, size.height}, [&](int x, int y) {
        store(prediction.data + y * Width + x, T::read(reference.at(x, y)) << kPrecision<Pixel>);
      });
    }
  });
}

template <int Taps, class Pixel, class Sample>
void interpolate(PlaneView<const Pixel> reference, Size size, const FilterTaps& taps, PlaneView<Sample> prediction) {
  assert(accepts::interpolation(size, Taps, taps));
  if (taps.horizontal != nullptr && taps.vertical != nullptr) {
    interpolate_both<Taps>(reference, size, taps, prediction);
  } else if (taps.horizontal != nullptr) {
    interpolate_across<Taps>(reference, size, taps.horizontal, prediction);
  } else if (taps.vertical != nullptr) {
    interpolate_down<Taps>(reference, size, taps.vertical, prediction);
  } else {
    copy(reference, size, prediction);
  }
}

template <int Taps, class Pixel>
void interpolate_precisely(PlaneView<const Pixel> reference, Size size, FilterTaps taps, int16_t* prediction) {
  interpolate<Taps>(reference, size, taps, PlaneView<int16_t>{prediction, size.width});
}

}  // namespace

template <class Pixel>
void install_interpolate(InterKernels<Pixel>& kernels) {
  kernels.eight_tap = {interpolate_precisely<8, Pixel>, interpolate<8, Pixel, Pixel>};
  kernels.four_tap = {interpolate_precisely<4, Pixel>, interpolate<4, Pixel, Pixel>};
}

template void install_interpolate(InterKernels<uint8_t>&);
template void install_interpolate(InterKernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL

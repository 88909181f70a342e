#include <bit>

#include "common/dsp/vector/install.h"
#include "common/dsp/vector/tile.h"

namespace zoe::ZOE_LEVEL {
namespace {

/// The sum of the lanes of measure(x, y) over the tiles of a block, four rows a turn.
template <int Width, int Columns, int Rows, class Measure>
uint32_t sum_over_tiles(int height, Measure measure) {
  constexpr int kAcross = Width / Columns;
  decltype(measure(0, 0)) total{};
  for (int y = 0; y < height; y += 4) {
    decltype(total) sum{};
    unroll<kAcross * 4 / Rows>([&](int i) { sum += measure(i % kAcross * Columns, y + i / kAcross * Rows); });
    total += sum;
  }
  return sum_lanes(total);
}

/// Lanes that add up to the SAD of two vectors of pixels.
template <class Pixel, class V>
auto partial_sads(V first, V second) {
  if constexpr (sizeof(Pixel) == 1) {
    return sad_octets(first, second);
  } else {
    return sum_pairs(abs(as<int16_t>(first) - as<int16_t>(second)));
  }
}

template <class Pixel>
[[gnu::flatten]] uint32_t sad(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size) {
  return with_constant<8>(size.width, [&]<int Width>(Constant<Width>) {
    // Loading is the limit, so joining more than two rows gains nothing.
    constexpr int kLanes = kByteLanes / sizeof(Pixel);
    constexpr int kColumns = std::min(Width, kLanes);
    constexpr int kRows = kColumns * sizeof(Pixel) < 32 ? 2 : 1;
    return sum_over_tiles<Width, kColumns, kRows>(size.height, [&](int x, int y) {
      return partial_sads<Pixel>(load_rows<kColumns, kRows>(a.at(x, y)), load_rows<kColumns, kRows>(b.at(x, y)));
    });
  });
}

template <class Pixel>
[[gnu::flatten]] std::array<int, 4> sads_around(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size) {
  return with_constant<8, 16>(size.width, [&]<int Width>(Constant<Width>) {
    constexpr int kRows = Width * sizeof(Pixel) < 32 ? 2 : 1;
    const auto rows = [](PlaneView<const Pixel> view) { return load_rows<Width, kRows>(view); };
    std::array<decltype(partial_sads<Pixel>(rows(a), rows(b))), 4> sums{};
    for (int y = 0; y < size.height; y += kRows, a = a.at(0, kRows), b = b.at(0, kRows)) {
      const std::array around{b.at(-1, 0), b.at(1, 0), b.at(0, -1), b.at(0, 1)};
      unroll<4>([&](int i) { sums[i] += partial_sads<Pixel>(rows(a), rows(around[i])); });
    }
    return std::bit_cast<std::array<int, 4>>(sum_lanes(sums));
  });
}

/// Passes each vector of differences to keep(index of its first lane, differences).
template <class Pixel, class Keep>
uint32_t sum_squares(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size, Keep keep) {
  return with_constant(size.width, [&]<int Width>(Constant<Width>) {
    using T = TileFor<Width>;
    return sum_over_tiles<Width, T::kColumns, T::kRows>(size.height, [&](int x, int y) {
      const auto difference = T::read(a.at(x, y)) - T::read(b.at(x, y));
      keep(y * Width + x, difference);
      return dot_pairs(difference, difference);
    });
  });
}

template <class Pixel>
[[gnu::flatten]] uint32_t sse(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size) {
  return sum_squares(a, b, size, [](int, auto) {});
}

template <class Pixel>
[[gnu::flatten]] uint32_t subtract(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size, int16_t* difference) {
  return sum_squares(a, b, size, [difference](int index, auto words) { store(difference + index, words); });
}

/// One stage of a Hadamard transform, between vectors `Span` apart.
template <int Span, class V, size_t Count>
std::array<V, Count> butterflies(const std::array<V, Count>& v) {
  return array_of<Count>([&](int i) { return (i & Span) == 0 ? v[i] + v[i ^ Span] : v[i ^ Span] - v[i]; });
}

/// Regroups each two vectors, so that what was `Distance` bytes apart in one is in the same lane of the two.
template <int Distance, class V, size_t Count>
std::array<V, Count> separate(const std::array<V, Count>& v) {
  return array_of<Count>([&]<int Index>(Constant<Index>) {
    constexpr int kSpan = Distance / 4;
    constexpr int kLanes = sizeof(V) / 4;
    constexpr int kGroup = std::max(2 * kSpan, 4);
    return as<int16_t>(shuffle(as<float>(v[Index & ~1]), as<float>(v[Index | 1]), [](int lane) {
      const int within = lane % (kGroup / 2);
      return lane % kGroup / (kGroup / 2) * kLanes + lane / kGroup * kGroup + within / kSpan * 2 * kSpan +
             within % kSpan + Index % 2 * kSpan;
    }));
  });
}

/// A row of differences. For bytes, the first stage across comes free: sums of pairs, then their differences.
template <int Columns, class Pixel>
Words<Columns> hadamard_input(const Pixel* a, const Pixel* b) {
  if constexpr (sizeof(Pixel) == 1) {
    using Twice = Bytes<2 * Columns>;
    constexpr auto kSigns = vector_of<Twice>([](int i) { return i >= Columns && i % 2 == 1 ? -1 : 1; });
    return dot_pairs(broadcast<Twice, Columns>(a), kSigns) - dot_pairs(broadcast<Twice, Columns>(b), kSigns);
  } else {
    return round_words<kExtraBits<Pixel>>(load<Words<Columns>>(a) - load<Words<Columns>>(b));
  }
}

/// Lanes that add up to half the sum of the magnitudes of the Hadamard transforms of 8 rows.
template <int Columns, class Pixel>
auto hadamard_magnitudes(PlaneView<const Pixel> a, PlaneView<const Pixel> b) {
  const auto row = [&](int y) { return hadamard_input<Columns>(a.row(y), b.row(y)); };
  auto v = [&] {
    if constexpr (Columns == kWordLanes) {
      return butterflies<4>(butterflies<2>(butterflies<1>(array_of<8>(row))));
    } else {
      const auto halves = array_of<4>([&](int y) { return join(row(y), row(y + 4)); });
      return butterflies<1>(separate<2 * Columns>(butterflies<2>(butterflies<1>(halves))));
    }
  }();
  if constexpr (sizeof(Pixel) == 2) v = butterflies<1>(separate<8>(v));
  v = butterflies<1>(separate<4>(v));
  // The last stage is between neighbouring words, and |p + q| + |p - q| = 2 max(|p|, |q|).
  using V = typename decltype(v)::value_type;
  V sum{};
  unroll<std::tuple_size_v<decltype(v)>>([&](int i) {
    const V magnitudes = abs(v[i]);
    sum += max(magnitudes, as<int16_t>(as<uint32_t>(magnitudes) >> 16));
  });
  return as<int32_t>(sum) & 0xffff;
}

template <class Pixel>
[[gnu::flatten]] uint32_t satd(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size) {
  return with_constant<8, kWordLanes>(size.width, [&]<int Columns>(Constant<Columns>) {
    decltype(hadamard_magnitudes<Columns>(a, b)) sum{};
    const int width = Columns < kWordLanes ? Columns : size.width;
    for (int y = 0; y < size.height; y += 8) {
      for (int x = 0; x < width; x += Columns) sum += hadamard_magnitudes<Columns>(a.at(x, y), b.at(x, y));
    }
    return sum_lanes(sum) / 2;
  });
}

}  // namespace

template <class Pixel>
void install_distortion(DistortionKernels<Pixel>& kernels) {
  kernels = {.sad = sad<Pixel>,
             .sads_around = sads_around<Pixel>,
             .satd = satd<Pixel>,
             .sse = sse<Pixel>,
             .subtract = subtract<Pixel>};
}

template void install_distortion(DistortionKernels<uint8_t>&);
template void install_distortion(DistortionKernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL

#include <bit>

#include "common/dsp/vector/install.h"
#include "common/dsp/vector/tile.h"

namespace zoe::ZOE_LEVEL {
namespace {

/// The sum of all lanes after sums = add(sums, a, b, index) for each tile of two blocks, where `index` counts samples
/// row by row. The sums start afresh every four rows.
template <int Width, int Columns, int Rows, class Sums, class View, class Add>
uint32_t sum_over_tiles(View a, View b, int height, Add add) {
  constexpr int kAcross = Width / Columns;
  decltype(to_ints(Sums{})) total{};
  for (ptrdiff_t top = 0; top < height; top += 4, a = a.at(0, 4), b = b.at(0, 4)) {
    Sums sums{};
    unroll<kAcross * 4 / Rows>([&](int i) {
      const int x = i % kAcross * Columns;
      const int y = i / kAcross * Rows;
      sums = add(sums, a.at(x, y), b.at(x, y), (top + y) * Width + x);
    });
    total += to_ints(sums);
  }
  return sum_lanes(total);
}

/// The pixels that a SAD takes at once. Loading is the limit, so joining more than two rows gains nothing.
template <int Width, class Pixel>
struct SadTile {
  static constexpr int kColumns = std::min<int>(Width, kByteLanes / sizeof(Pixel));
  static constexpr int kRows = kColumns * sizeof(Pixel) < std::min(kByteLanes, 32) ? 2 : 1;
  using Pixels = Vector<PixelLane<Pixel>, kColumns * kRows>;
  using Sads = decltype(no_sads<Pixels>());

  static Pixels read(PlaneView<const Pixel> view) { return as<PixelLane<Pixel>>(load_rows<kColumns, kRows>(view)); }
};

template <class Pixel>
[[gnu::flatten]] uint32_t sad(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size) {
  assert(accepts::sad(size));
  return with_constant<8>(size.width, [&]<int Width>(Constant<Width>) {
    using T = SadTile<Width, Pixel>;
    return sum_over_tiles<Width, T::kColumns, T::kRows, typename T::Sads>(
        a, b, size.height,
        [](auto sads, auto first, auto second, ptrdiff_t) { return add_sads(sads, T::read(first), T::read(second)); });
  });
}

template <class Pixel>
[[gnu::flatten]] std::array<int, 4> sads_around(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size) {
  assert(accepts::block(size, 8, 16));
  return with_constant<8, 16>(size.width, [&]<int Width>(Constant<Width>) {
    using T = SadTile<Width, Pixel>;
    std::array<typename T::Sads, 4> sads{};
    for (int y = 0; y < size.height; y += T::kRows, a = a.at(0, T::kRows), b = b.at(0, T::kRows)) {
      const std::array around{b.at(-1, 0), b.at(1, 0), b.at(0, -1), b.at(0, 1)};
      unroll<Width / T::kColumns>([&](int column) {
        const int x = column * T::kColumns;
        unroll<4>([&](int i) { sads[i] = add_sads(sads[i], T::read(a.at(x, 0)), T::read(around[i].at(x, 0))); });
      });
    }
    return std::bit_cast<std::array<int, 4>>(sum_lanes(array_of<4>([&](int i) { return to_ints(sads[i]); })));
  });
}

/// Passes each vector of differences to keep(index of its first lane, differences).
template <class Pixel, class Keep>
uint32_t sum_squares(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size, Keep keep) {
  return with_constant(size.width, [&]<int Width>(Constant<Width>) {
    using T = TileFor<Width>;
    using Sums = Ints<T::kLanes / 2>;
    const auto add = [&](Sums sums, auto first, auto second, ptrdiff_t index) {
      const auto difference = T::read(first) - T::read(second);
      keep(index, difference);
      return add_squares(sums, difference);
    };
    return sum_over_tiles<Width, T::kColumns, T::kRows, Sums>(a, b, size.height, add);
  });
}

template <class Pixel>
[[gnu::flatten]] uint32_t sse(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size) {
  assert(accepts::sse(size));
  return sum_squares(a, b, size, [](ptrdiff_t, auto) {});
}

template <class Pixel>
[[gnu::flatten]] uint32_t subtract(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size, int16_t* difference) {
  assert(accepts::sse(size));
  return sum_squares(a, b, size, [difference](ptrdiff_t index, auto words) { store(difference + index, words); });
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

/// Multiplying pairs of bytes widens them, and gives the first stage across for free.
template <class Pixel>
constexpr bool kFirstStageIsFree = sizeof(Pixel) == 1 && kHasByteDots<Words<8>>;

/// A row of differences or, if the first stage is free, the sums of their pairs and then the differences of those.
template <int Columns, class Pixel>
Words<Columns> hadamard_input(const Pixel* a, const Pixel* b) {
  if constexpr (kFirstStageIsFree<Pixel>) {
    using Twice = Bytes<2 * Columns>;
    constexpr auto kSigns = vector_of<Twice>([](int i) { return i >= Columns && i % 2 == 1 ? -1 : 1; });
    return dot_pairs(broadcast<Twice, Columns>(a), kSigns) - dot_pairs(broadcast<Twice, Columns>(b), kSigns);
  } else {
    return round_words<kExtraBits<Pixel>>(read_row<Columns>(a) - read_row<Columns>(b));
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
  if constexpr (!kFirstStageIsFree<Pixel>) v = butterflies<1>(separate<8>(v));
  v = butterflies<1>(separate<4>(v));
  // The last stage is between neighbouring words, and |p + q| + |p - q| = 2 max(|p|, |q|).
  return sum_larger_of_pairs(array_of<std::tuple_size_v<decltype(v)>>([&](int i) { return abs(v[i]); }));
}

template <class Pixel>
[[gnu::flatten]] uint32_t satd(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size) {
  assert(accepts::satd(size));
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

#include "common/dsp/vector/install.h"
#include "common/dsp/vector/tile.h"

namespace zoe::ZOE_LEVEL {
namespace {

// A grid, of samples or of cells, is an array of vectors with its rows one after another. At its border a value is its
// own neighbour.

template <int Width, class V>
constexpr int kVectorsPerRow = std::max(Width / kLanesOf<V>, 1);

/// The neighbours to the left (Step -1) or right (Step 1) of vector `Index` of a grid.
template <int Width, int Step, int Index, class V, size_t Count>
V horizontally_beside(const std::array<V, Count>& grid) {
  constexpr int kOtherColumn = Index % kVectorsPerRow<Width, V> + Step;
  if constexpr (kOtherColumn < 0 || kOtherColumn == kVectorsPerRow<Width, V>) {
    return beside<std::min(Width, kLanesOf<V>), Step>(grid[Index]);
  } else if constexpr (Step > 0) {
    return slide<sizeof(LaneOf<V>)>(grid[Index], grid[Index + 1]);
  } else {
    return slide<sizeof(V) - sizeof(LaneOf<V>)>(grid[Index - 1], grid[Index]);
  }
}

/// The neighbours above (Step -1) or below (Step 1) vector `Index` of a grid.
template <int Width, int Step, int Index, class V, size_t Count>
V vertically_beside(const std::array<V, Count>& grid) {
  constexpr int kNext = Index + Step * kVectorsPerRow<Width, V>;
  constexpr int kOther = kNext >= 0 && kNext < static_cast<int>(Count) ? kNext : Index;
  constexpr int kLanes = sizeof(V) / 8;
  constexpr int kRow = std::min<int>(Width * sizeof(LaneOf<V>) / 8, kLanes);
  return as<LaneOf<V>>(shuffle(as<int64_t>(grid[Index]), as<int64_t>(grid[kOther]), [](int i) {
    const int source = i + Step * kRow;
    if (source >= 0 && source < kLanes) return source;
    return kOther == Index ? i : kLanes + (source + kLanes) % kLanes;
  }));
}

template <class V>
struct Gradient {
  V x;
  V y;
};

template <int Width, int Index, class V, size_t Count>
Gradient<V> gradient(const std::array<V, Count>& grid) {
  return {horizontally_beside<Width, 1, Index>(grid) - horizontally_beside<Width, -1, Index>(grid),
          vertically_beside<Width, 1, Index>(grid) - vertically_beside<Width, -1, Index>(grid)};
}

/// Adds each run of `Span` lanes to the next, which halves the array.
template <int Span, class V, size_t Count>
auto fold(const std::array<V, Count>& v) {
  if constexpr (Count == 1) {
    return fold<Span>(std::array{low_half(v[0]), high_half(v[0])});
  } else if constexpr (Span == 1) {
    return array_of<Count / 2>([&](int i) { return sum_pairs(v[2 * i], v[2 * i + 1]); });
  } else {
    return array_of<Count / 2>([&](int i) {
      return shuffle(v[2 * i], v[2 * i + 1], [](int lane) { return lane + lane / Span * Span; }) +
             shuffle(v[2 * i], v[2 * i + 1], [](int lane) { return lane + lane / Span * Span + Span; });
    });
  }
}

/// From the products in each row of cells to a grid of cells, each weighted 1:2:1 with its neighbours.
template <int Width, class Sums, size_t Count>
auto window(const std::array<Sums, Count>& sums) {
  const auto products = array_of<Count>([&](int i) { return total_of(sums[i]); });
  constexpr int kAcross = Width / flow::kCellSize;
  auto cells = [&] {
    constexpr bool kHasTwoRows = kLanesOf<decltype(total_of(sums[0]))> == Width;
    if constexpr (kHasTwoRows) {
      return fold<1>(fold<Width / 2>(products));
    } else {
      return fold<1>(products);
    }
  }();
  constexpr int kVectors = std::tuple_size_v<decltype(cells)>;
  unroll<kVectors>([&](int i) {
    const auto own = cells[i] >> 4;
    cells[i] = beside<kAcross, -1>(own) + 2 * own + beside<kAcross, 1>(own);
  });
  return array_of<kVectors>([&]<int Index>(Constant<Index>) {
    return vertically_beside<kAcross, -1, Index>(cells) + 2 * cells[Index] +
           vertically_beside<kAcross, 1, Index>(cells);
  });
}

/// -numerator / denominator, limited. The estimate in floating point is the quotient or one more.
template <class V>
V limited_quotient(V numerator, V denominator) {
  const V magnitude = abs(numerator);
  const V estimate = convert<int32_t>(convert<float>(magnitude) * (1.001F / convert<float>(denominator)));
  V quotient = min(estimate, splat<V>(flow::kLimit));
  quotient += quotient * denominator > magnitude;
  return numerator < 0 ? quotient : -quotient;
}

template <class V>
Gradient<V> solve(V xx, V yy, V xy, V xd, V yd) {
  const V first_x = limited_quotient(16 * xd, xx + flow::kDamping);
  const V y = limited_quotient(16 * yd + first_x * xy, yy + flow::kDamping);
  return {limited_quotient(16 * xd + y * xy, xx + flow::kDamping), y};
}

/// The motion of the cells from number `First` on as a Q15 factor for each sample of a vector V.
template <class V, int Width, int First, class Cells>
V correction_factors(Cells motion) {
  constexpr int kAcross = Width / flow::kCellSize;
  const Cells factors = motion << (15 - flow::kCorrectionShift);
  const Cells twice = (factors & 0xffff) | factors << 16;
  const auto source = [](int i) { return First % kLanesOf<Cells> + i / 2 % kAcross; };
  return as<int16_t>(shuffle_to<kLanesOf<V> / 2>(twice, source));
}

template <int Width, int Height, class Pixel>
[[gnu::flatten, gnu::noinline]] void blend_block(const int16_t* first, const int16_t* second,
                                                 PlaneView<Pixel> prediction) {
  using T = Tile<std::min(Width, kWordLanes), std::clamp(kWordLanes / Width, 1, 2)>;
  using V = typename T::Samples;
  constexpr int kVectors = Width * Height / T::kLanes;
  constexpr int kPerRow = kVectorsPerRow<Width, V>;
  constexpr auto kLeftOf = [](int index) { return index % kPerRow * T::kColumns; };
  constexpr auto kTopOf = [](int index) { return index / kPerRow * T::kRows; };
  std::array<V, kVectors> sums;
  std::array<V, kVectors> differences;
  unroll<kVectors>([&](int i) {
    const V a = load<V>(first + i * T::kLanes);
    const V b = load<V>(second + i * T::kLanes);
    sums[i] = a + b;
    differences[i] = a - b;
  });

  using Products = std::array<DotPairs<V>, Height / flow::kCellSize * kPerRow>;
  Products xx{};
  Products yy{};
  Products xy{};
  Products xd{};
  Products yd{};
  unroll<kVectors>([&]<int Index>(Constant<Index>) {
    constexpr int kCells = kTopOf(Index) / flow::kCellSize * kPerRow + Index % kPerRow;
    const Gradient<V> slope = gradient<Width, Index>(sums);
    const V x = slope.x >> 4;
    const V y = slope.y >> 4;
    const V difference = differences[Index] >> 2;
    xx[kCells] = add_dot_pairs(xx[kCells], x, x);
    yy[kCells] = add_dot_pairs(yy[kCells], y, y);
    xy[kCells] = add_dot_pairs(xy[kCells], x, y);
    xd[kCells] = add_dot_pairs(xd[kCells], x, difference);
    yd[kCells] = add_dot_pairs(yd[kCells], y, difference);
  });

  const std::array moments{window<Width>(xx), window<Width>(yy), window<Width>(xy), window<Width>(xd),
                           window<Width>(yd)};
  constexpr int kCellVectors = std::tuple_size_v<decltype(window<Width>(xx))>;
  const auto motion = array_of<kCellVectors>(
      [&](int i) { return solve(moments[0][i], moments[1][i], moments[2][i], moments[3][i], moments[4][i]); });

  unroll<kVectors>([&]<int Index>(Constant<Index>) {
    constexpr int kFirstCell = (kTopOf(Index) / flow::kCellSize * Width + kLeftOf(Index)) / flow::kCellSize;
    const auto& cells = motion[Index * kCellVectors / kVectors];
    const Gradient<V> slope = gradient<Width, Index>(differences);
    const V correction = multiply_q15(slope.x, correction_factors<V, Width, kFirstCell>(cells.x)) +
                         multiply_q15(slope.y, correction_factors<V, Width, kFirstCell>(cells.y));
    T::write(prediction.at(kLeftOf(Index), kTopOf(Index)),
             round_words<kPreciseBits + 1 - kBitDepth<Pixel>>(add_saturated(sums[Index], correction)));
  });
}

template <class Pixel>
void blend_along_flow(const int16_t* first, const int16_t* second, Size size, PlaneView<Pixel> prediction) {
  assert(accepts::block(size, 8, flow::kMaxSize));
  if (size.width == 16) {
    (size.height == 16 ? blend_block<16, 16, Pixel> : blend_block<16, 8, Pixel>)(first, second, prediction);
  } else {
    (size.height == 16 ? blend_block<8, 16, Pixel> : blend_block<8, 8, Pixel>)(first, second, prediction);
  }
}

}  // namespace

template <class Pixel>
void install_flow(InterKernels<Pixel>& kernels) {
  kernels.blend_along_flow = blend_along_flow<Pixel>;
}

template void install_flow(InterKernels<uint8_t>&);
template void install_flow(InterKernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL

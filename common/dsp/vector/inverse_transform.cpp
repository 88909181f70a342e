#include "common/dsp/vector/install.h"
#include "common/dsp/vector/matrix_product.h"

namespace zoe::ZOE_LEVEL {
namespace {

int first_inverse_shift(const Transform& transform) { return kBasisBits + transform.scale_bits() - kMidwayBits; }
template <class Pixel>
constexpr int kLastInverseShift = kBasisBits + kMidwayBits - kExtraBits<Pixel>;

/// Leaves `midway` with its rows paired like those of PairedBasis::inverse.
template <int Width>
void inverse_across(const int16_t* coefficients, const Transform& transform, Size extent,
                    const PairedBasis::Pairs& basis, PairedBasis::Pairs& midway) {
  constexpr int kColumns = std::min(Width, kMaxFrequencies);
  constexpr int kLanes = kStrip<Width>;
  const bool fold = Width > kLanes && transform.horizontal == Basis::kCosine;
  const int shift = first_inverse_shift(transform);
  for (int v = 0; v < extent.height; v += 4) {
    alignas(32) std::array<int16_t, 4 * kColumns> pairs;
    unroll<4 * kColumns / kUpTo16Lanes>([&](int i) {
      const int first = i * kUpTo16Lanes;
      store(&pairs[first], shuffle(load<Words<kUpTo16Lanes>>(coefficients + v * kColumns + first),
                                   [](int lane) { return lane / 4 * 4 + lane % 2 * 2 + lane / 2 % 2; }));
    });
    for (int x = 0; x < (fold ? Width / 2 : Width); x += kLanes) {
      const auto sums = multiply<kLanes, 4>(
          1 << shift >> 1, 0, (extent.width + 3) / 4,
          [&](int row, int parity, int k) { return &pairs[row * kColumns + 4 * k + 2 * parity]; },
          [&](int parity, int k) { return &basis[(2 * k + parity) * Width + x]; });
      const auto left = [&](int row) { return (sums.even[row] + sums.odd[row]) >> shift; };
      const auto right = [&](int row) { return (sums.even[row] - sums.odd[row]) >> shift; };
      unroll<2>([&](int parity) {
        auto* row = &midway[(v / 2 + parity) * Width];
        store(row + x, pack_in_turn(left(parity), left(parity + 2)));
        if (!fold) return;
        const auto mirrored = as<int32_t>(pack_in_turn(right(parity), right(parity + 2)));
        store(row + Width - kLanes - x, shuffle(mirrored, [](int i) { return kStrip<Width> - 1 - i; }));
      });
    }
  }
}

template <int Width, class Pixel>
[[gnu::flatten, gnu::noinline]] void add_inverse_block(const int16_t* coefficients, const Transform& transform,
                                                       Size extent, PlaneView<Pixel> block) {
  using T = Tile<kStrip<Width>, 2>;
  constexpr int kShift = kLastInverseShift<Pixel>;
  const PairedBases& bases = paired_bases();
  alignas(64) PairedBasis::Pairs midway;
  inverse_across<Width>(coefficients, transform, extent, paired(bases, transform.horizontal, Width).inverse, midway);

  const int height = transform.size.height;
  const auto& down = paired(bases, transform.vertical, height).inverse;
  const bool fold = height > 4 && transform.vertical == Basis::kCosine;
  const auto add = [](PlaneView<Pixel> rows, auto upper, auto lower) {
    T::write(rows, add_saturated(T::read(rows), pack_in_order(upper >> kShift, lower >> kShift)));
  };
  for (int y = 0; y < (fold ? height / 2 : height); y += 4) {
    for (int x = 0; x < Width; x += T::kColumns) {
      const auto sums = multiply<T::kColumns, 4>(
          1 << kShift >> 1, 0, (extent.height + 3) / 4,
          [&](int row, int parity, int k) { return (&down[(2 * k + parity) * height + y] + row)->data(); },
          [&](int parity, int k) { return &midway[(2 * k + parity) * Width + x]; });
      unroll<2>([&](int half) {
        const int row = 2 * half;
        add(block.at(x, y + row), sums.even[row] + sums.odd[row], sums.even[row + 1] + sums.odd[row + 1]);
        if (!fold) return;
        add(upside_down(block, height).at(x, y + row), sums.even[row] - sums.odd[row],
            sums.even[row + 1] - sums.odd[row + 1]);
      });
    }
  }
}

template <class Pixel>
[[gnu::flatten, gnu::noinline]] void add_flat(int coefficient, const Transform& transform, PlaneView<Pixel> block) {
  const auto gain = [&bases = paired_bases()](int points) { return paired(bases, Basis::kCosine, points).plain[0]; };
  const Size size = transform.size;
  const int midway = saturate_int16(round_shift(coefficient * gain(size.width), first_inverse_shift(transform)));
  const int residual = round_shift(midway * gain(size.height), kLastInverseShift<Pixel>);
  with_constant(size.width, [&]<int Width>(Constant<Width>) {
    using T = TileFor<Width>;
    T::cover({Width, size.height}, [&](int x, int y) {
      T::write(block.at(x, y), T::read(block.at(x, y)) + splat<typename T::Samples>(residual));
    });
  });
}

template <class Pixel>
void add_inverse(const int16_t* coefficients, const Transform& transform, Size extent, PlaneView<Pixel> block) {
  assert(accepts::inverse(transform, extent));
  if (extent.area() == 1 && transform.horizontal == Basis::kCosine && transform.vertical == Basis::kCosine) {
    add_flat(coefficients[0], transform, block);
    return;
  }
  with_constant(transform.size.width,
                [&]<int Width>(Constant<Width>) { add_inverse_block<Width>(coefficients, transform, extent, block); });
}

}  // namespace

template <class Pixel>
void install_inverse_transform(TransformKernels<Pixel>& kernels) {
  kernels.add_inverse = add_inverse<Pixel>;
}

template void install_inverse_transform(TransformKernels<uint8_t>&);
template void install_inverse_transform(TransformKernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL

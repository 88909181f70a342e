#include "common/dsp/paired_basis.h"
#include "common/dsp/x86/install.h"
#include "common/dsp/x86/tile.h"

// Each pass is a product of matrices, in which a pair of words from one is broadcast against a row of pairs from the
// other, so nothing is transposed. Even and odd frequencies are summed apart. The cosine's are symmetric and
// antisymmetric, so it needs only half of the samples.
namespace zoe::ZOE_LEVEL {
namespace {

const PairedBasis& paired(const PairedBases& bases, Basis basis, int points) {
  return bases[static_cast<int>(basis)][std::countr_zero(static_cast<unsigned>(points) | kSuperblockSize) - 2];
}

/// The columns that one vector of sums covers.
template <int Width>
constexpr int kStrip = std::min(Width, kIntLanes);

template <int Lanes, int Rows>
struct Sums {
  std::array<Ints<Lanes>, Rows> even;
  std::array<Ints<Lanes>, Rows> odd;
};

/// Adds to `start`, for each k below `count`, the pair at pair(row, parity, k) times those at pairs(parity, k).
template <int Lanes, int Rows, class Pair, class Pairs>
Sums<Lanes, Rows> multiply(int even_start, int odd_start, int count, Pair pair, Pairs pairs) {
  using V = Words<2 * Lanes>;
  Sums<Lanes, Rows> sums;
  unroll<Rows>([&](int row) {
    sums.even[row] = splat<Ints<Lanes>>(even_start);
    sums.odd[row] = splat<Ints<Lanes>>(odd_start);
  });
  int k = 0;
  do {
    const V even = load<V>(pairs(0, k));
    const V odd = load<V>(pairs(1, k));
    unroll<Rows>([&](int row) {
      sums.even[row] = add_dot_pairs(sums.even[row], even, broadcast<V, 4>(pair(row, 0, k)));
      sums.odd[row] = add_dot_pairs(sums.odd[row], odd, broadcast<V, 4>(pair(row, 1, k)));
    });
  } while (++k < count);
  return sums;
}

/// The lanes of the two halves of a vector of words in turn.
template <class V>
V zip_halves(V words) {
  constexpr int kParts = sizeof(V) / 16;
  const V paired_up = as<int16_t>(shuffle(raw(words), [](int i) { return i / 2 + i % 2 * kParts; }));
  return shuffle(paired_up, [](int i) { return i / 8 * 8 + i % 8 / 2 + i % 2 * 4; });
}

/// Reverses each half of a vector of words.
template <class V>
V mirror_halves(V words) {
  return shuffle(words, [](int i) { return i ^ (kLanesOf<V> / 2 - 1); });
}

/// The input of a forward pass: for the even and for the odd frequencies. Unless it is folded, they share the first.
template <int Count>
struct alignas(64) Operands : std::array<std::array<int16_t, Count>, 2> {};

/// Zips each two rows of the residual.
template <int Width, int Count>
void pair_rows(const int16_t* residual, int height, bool fold, Operands<Count>& pairs) {
  using T = Tile<kStrip<Width>, 2>;
  const PlaneView<const int16_t> rows{residual, Width};
  T::cover({Width, fold ? height / 2 : height}, [&](int x, int y) {
    const int index = y * Width + 2 * x;
    const auto top = T::read(rows.at(x, y));
    if (fold) {
      const auto bottom = T::read(upside_down(rows, height).at(x, y));
      store(&pairs[0][index], zip_halves(top + bottom));
      store(&pairs[1][index], zip_halves(top - bottom));
    } else {
      store(&pairs[0][index], zip_halves(top));
    }
  });
}

template <int Width, int Rows, int Count>
void forward_down(const int16_t* residual, const Transform& transform, const int16_t* basis, int shift,
                  Operands<Count>& midway) {
  using T = Tile<kStrip<Width>, 2>;
  const int height = transform.size.height;
  const bool fold = transform.vertical == Basis::kCosine;
  const bool fold_output = transform.horizontal == Basis::kCosine;
  Operands<Width * kSuperblockSize> pairs;
  pair_rows<Width>(residual, height, fold, pairs);
  for (int v = 0; v < std::min(height, kMaxFrequencies); v += 2 * Rows) {
    const auto strip = [&](int x) {
      const auto sums = multiply<T::kColumns, Rows>(
          1 << shift >> 1, 1 << shift >> 1, fold ? height / 4 : height / 2,
          [&](int row, int parity, int k) { return basis + (v + 2 * row + parity) * height + 2 * k; },
          [&](int parity, int k) { return &pairs[fold ? parity : 0][2 * (k * Width + x)]; });
      return array_of<Rows>([&](int row) { return pack_in_order(sums.even[row] >> shift, sums.odd[row] >> shift); });
    };
    const auto put = [&](int parity, int x, int row, auto words) {
      store_rows<T::kColumns, 2>(PlaneView<int16_t>{midway[parity].data(), Width}.at(x, v + 2 * row), words);
    };
    for (int x = 0; x < Width / 2; x += T::kColumns) {
      const int opposite = Width - T::kColumns - x;
      const auto left = strip(x);
      const auto right = Width == T::kColumns ? left : strip(opposite);
      unroll<Rows>([&](int row) {
        if (fold_output) {
          put(0, x, row, left[row] + mirror_halves(right[row]));
          put(1, x, row, left[row] - mirror_halves(right[row]));
        } else {
          put(0, x, row, left[row]);
          if (Width > T::kColumns) put(0, opposite, row, right[row]);
        }
      });
    }
  }
}

template <int Width>
[[gnu::flatten, gnu::noinline]] void forward_block(const int16_t* residual, const Transform& transform, int extra_bits,
                                                   int16_t* coefficients) {
  constexpr int kColumns = std::min(Width, kMaxFrequencies);
  constexpr int kLanes = std::clamp(kColumns / 2, 4, kIntLanes);
  const PairedBases& bases = paired_bases();
  const int height = transform.size.height;
  const int16_t* down = paired(bases, transform.vertical, height).plain;
  const int first_shift = kBasisBits - kForwardMidwayBits + extra_bits;
  Operands<Width * kMaxFrequencies> midway;
  if (height == 4) {
    forward_down<Width, 2>(residual, transform, down, first_shift, midway);
  } else {
    forward_down<Width, 4>(residual, transform, down, first_shift, midway);
  }

  const auto& across = paired(bases, transform.horizontal, Width).forward;
  const bool fold = transform.horizontal == Basis::kCosine;
  const int shift = kBasisBits + kForwardMidwayBits - transform.scale_bits();
  for (int v = 0; v < std::min(height, kMaxFrequencies); v += 4) {
    for (int u = 0; u < kColumns; u += 2 * kLanes) {
      const auto sums = multiply<kLanes, 4>(
          1 << shift >> 1, 1 << shift >> 1, fold ? Width / 4 : Width / 2,
          [&](int row, int parity, int k) { return &midway[fold ? parity : 0][(v + row) * Width + 2 * k]; },
          [&](int parity, int k) { return &across[k * kColumns + parity * kColumns / 2 + u / 2]; });
      unroll<4>([&](int row) {
        store_rows<std::min(kColumns, 2 * kLanes), 1>(PlaneView<int16_t>{coefficients, kColumns}.at(u, v + row),
                                                      pack_in_turn(sums.even[row] >> shift, sums.odd[row] >> shift));
      });
    }
  }
}

template <class Pixel>
void forward(const int16_t* residual, const Transform& transform, int16_t* coefficients) {
  with_constant(transform.size.width, [&]<int Width>(Constant<Width>) {
    forward_block<Width>(residual, transform, kExtraBits<Pixel>, coefficients);
  });
}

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
    unroll<kColumns / 4>([&](int i) {
      store(&pairs[16 * i], shuffle(load<Words<16>>(coefficients + v * kColumns + 16 * i),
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
          [&](int row, int parity, int k) { return &down[(2 * k + parity) * height + y] + row; },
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
  if (extent.area() == 1 && transform.horizontal == Basis::kCosine && transform.vertical == Basis::kCosine) {
    add_flat(coefficients[0], transform, block);
    return;
  }
  with_constant(transform.size.width,
                [&]<int Width>(Constant<Width>) { add_inverse_block<Width>(coefficients, transform, extent, block); });
}

}  // namespace

template <class Pixel>
void install_transform(TransformKernels<Pixel>& kernels) {
  kernels = {.forward = forward<Pixel>, .add_inverse = add_inverse<Pixel>};
}

template void install_transform(TransformKernels<uint8_t>&);
template void install_transform(TransformKernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL

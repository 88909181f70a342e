#include "common/dsp/vector/install.h"
#include "common/dsp/vector/matrix_product.h"

namespace zoe::ZOE_LEVEL {
namespace {

/// The lanes of the two halves of a vector of words in turn.
template <class V>
V zip_halves(V words) {
  constexpr int kParts = sizeof(V) / 16;
  const V paired_up = as<int16_t>(shuffle(as<int64_t>(words), [](int i) { return i / 2 + i % 2 * kParts; }));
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
                                                   int16_t* coefficients) {  // NOLINT(readability-non-const-parameter)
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

  const PlaneView<int16_t> output{coefficients, kColumns};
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
        store_rows<std::min(kColumns, 2 * kLanes), 1>(output.at(u, v + row),
                                                      pack_in_turn(sums.even[row] >> shift, sums.odd[row] >> shift));
      });
    }
  }
}

template <class Pixel>
void forward(const int16_t* residual, const Transform& transform, int16_t* coefficients) {
  assert(accepts::forward(transform));
  with_constant(transform.size.width, [&]<int Width>(Constant<Width>) {
    forward_block<Width>(residual, transform, kExtraBits<Pixel>, coefficients);
  });
}

}  // namespace

template <class Pixel>
void install_forward_transform(TransformKernels<Pixel>& kernels) {
  kernels.forward = forward<Pixel>;
}

template void install_forward_transform(TransformKernels<uint8_t>&);
template void install_forward_transform(TransformKernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL

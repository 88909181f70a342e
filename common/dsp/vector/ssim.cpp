#include "common/dsp/scalar/scalar.h"
#include "common/dsp/vector/install.h"
#include "common/dsp/vector/tile.h"

namespace zoe::ZOE_LEVEL {
namespace {

using ssim::BlockRow;
using ssim::kBlock;
using ssim::Moments;

/// Calls visit(first) for runs of `Length` that cover `count`, which is no less. The last may overlap the one before.
template <int Length, class Visit>
void cover_with_runs(int count, Visit visit) {
  for (int first = 0; first < count; first += Length) visit(std::min(first, count - Length));
}

/// The moments of the left and right half of each block that one vector covers.
template <class Pixel>
Moments<Ints<kIntLanes>> sum_half_blocks(PlaneView<const Pixel> a, PlaneView<const Pixel> b) {
  using V = Words<kWordLanes>;
  V sum_a{};
  V sum_b{};
  DotPairs<V> squares{};
  DotPairs<V> products{};
  unroll<kBlock>([&](int y) {
    const V from_a = read_row<kWordLanes>(a.row(y));
    const V from_b = read_row<kWordLanes>(b.row(y));
    sum_a += from_a;
    sum_b += from_b;
    squares = add_dot_pairs(add_dot_pairs(squares, from_a, from_a), from_b, from_b);
    products = add_dot_pairs(products, from_a, from_b);
  });
  return {sum_pairs(sum_a), sum_pairs(sum_b), total_of(squares), total_of(products)};
}

template <class Pixel>
[[gnu::flatten]] void sum_blocks(PlaneView<const Pixel> a, PlaneView<const Pixel> b, int count, BlockRow row) {
  assert(count > 0);
  if (count < kIntLanes) return scalar::sum_ssim_blocks(a, b, count, row);
  cover_with_runs<kIntLanes>(count, [&](int first) {
    const auto from = [&](int x) { return sum_half_blocks(a.at(x, 0), b.at(x, 0)); };
    const auto left = from(first * kBlock);
    const auto right = from(first * kBlock + kWordLanes);
    store(row.a + first, sum_pairs(left.a, right.a));
    store(row.b + first, sum_pairs(left.b, right.b));
    store(row.squares + first, sum_pairs(left.squares, right.squares));
    store(row.products + first, sum_pairs(left.products, right.products));
  });
}

template <class Pixel>
[[gnu::flatten]] void score_windows(BlockRow upper, BlockRow lower, int count, float* scores) {
  assert(count > 0);
  using Exact = ssim::Exact<Pixel>;
  using Sums = Vector<Exact, kByteLanes / sizeof(Exact)>;
  using V = Ints<kLanesOf<Sums>>;
  if (count < kLanesOf<V>) return scalar::score_ssim_windows<Pixel>(upper, lower, count, scores);
  cover_with_runs<kLanesOf<V>>(count, [&](int i) {
    const auto window = [i](const int32_t* top, const int32_t* bottom) {
      return convert<Exact>(load<V>(top + i) + load<V>(top + i + 1) + load<V>(bottom + i) + load<V>(bottom + i + 1));
    };
    const Moments<Sums> sums{window(upper.a, lower.a), window(upper.b, lower.b), window(upper.squares, lower.squares),
                             window(upper.products, lower.products)};
    store(scores + i, ssim::score<Pixel>(sums, Exact{ssim::kWindowArea}, [](Sums v) { return convert<float>(v); }));
  });
}

}  // namespace

template <class Pixel>
void install_ssim(ssim::Kernels<Pixel>& kernels) {
  kernels = {.sum_blocks = sum_blocks<Pixel>, .score_windows = score_windows<Pixel>};
}

template void install_ssim(ssim::Kernels<uint8_t>&);
template void install_ssim(ssim::Kernels<uint16_t>&);

}  // namespace zoe::ZOE_LEVEL

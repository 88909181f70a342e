#include "lab/metrics/plane_difference.h"

#include <array>
#include <numeric>
#include <type_traits>
#include <utility>
#include <vector>

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace zoe {
namespace {

constexpr int kBlock = 4;  // A window is two blocks wide and two high.
constexpr int kLanes = 8;

/// The sums that SSIM needs, and from which the squared error follows too.
template <class T>
struct Moments {
  T a{};
  T b{};
  T squares{};  ///< Of a² + b².
  T products{};
};

/// The moments of each block of a row of blocks.
using BlockRow = Moments<std::vector<int32_t>>;

BlockRow make_block_row(int blocks) {
  const std::vector<int32_t> zeros(blocks);
  return {zeros, zeros, zeros, zeros};
}

template <class Sum, class Pixel>
Moments<Sum> moments_of(PlaneView<const Pixel> a, PlaneView<const Pixel> b, const BlockRect& rect) {
  Moments<Sum> sums;
  for (int y = rect.y; y < rect.bottom(); ++y) {
    for (int x = rect.x; x < rect.right(); ++x) {
      sums.a += a(x, y);
      sums.b += b(x, y);
      sums.squares += a(x, y) * a(x, y) + b(x, y) * b(x, y);
      sums.products += a(x, y) * b(x, y);
    }
  }
  return sums;
}

/// The SSIM of a window of `count` samples. `Exact` holds the products without rounding.
template <class Pixel, class Exact>
[[gnu::always_inline]] inline float window_ssim(Moments<Exact> sums, Exact count) {
  constexpr double kPeak = sizeof(Pixel) == 1 ? 255 : 1023;
  constexpr auto kC1 = static_cast<Exact>(0.01 * 0.01 * kPeak * kPeak * 64);
  constexpr auto kC2 = static_cast<Exact>(0.03 * 0.03 * kPeak * kPeak * 64 * 63);
  const Exact mean_squares = sums.a * sums.a + sums.b * sums.b;
  const Exact variances = sums.squares * count - mean_squares;
  const Exact covariance = sums.products * count - sums.a * sums.b;
  return static_cast<float>(2 * sums.a * sums.b + kC1) * static_cast<float>(2 * covariance + kC2) /
         (static_cast<float>(mean_squares + kC1) * static_cast<float>(variances + kC2));
}

/// The summed SSIM of the windows that span two rows of blocks. `scores` is a whole number of lanes, padded with 0.
template <class Pixel>
[[gnu::always_inline]] inline double score_windows(const BlockRow& upper, const BlockRow& lower,
                                                   std::vector<float>& scores) {
  using Exact = std::conditional_t<sizeof(Pixel) == 1, int32_t, double>;
  for (size_t x = 0; x + 1 < upper.a.size(); ++x) {
    const auto window = [&](const std::vector<int32_t>& top, const std::vector<int32_t>& bottom) -> Exact {
      return top[x] + top[x + 1] + bottom[x] + bottom[x + 1];
    };
    scores[x] =
        window_ssim<Pixel, Exact>({window(upper.a, lower.a), window(upper.b, lower.b),
                                   window(upper.squares, lower.squares), window(upper.products, lower.products)},
                                  4 * kBlock * kBlock);
  }
  std::array<float, kLanes> lanes{};  // A fixed order of additions that vectorises.
  for (size_t x = 0; x < scores.size(); x += kLanes) {
    for (int lane = 0; lane < kLanes; ++lane) lanes[lane] += scores[x + lane];
  }
  return std::accumulate(lanes.begin(), lanes.end(), 0.0);
}

/// Fills as many of a row's leading blocks as it can, and returns their number.
template <class Pixel>
using BlockKernel = int (*)(PlaneView<const Pixel> a, PlaneView<const Pixel> b, BlockRow& row);

/// Inlined into one function for each CPU level, so that the compiler vectorises its loops for that level.
template <class Pixel>
[[gnu::always_inline]] inline PlaneDifference compare_blocks(PlaneView<const Pixel> a, PlaneView<const Pixel> b,
                                                             Size blocks, BlockKernel<Pixel> kernel) {
  BlockRow upper = make_block_row(blocks.width);
  BlockRow lower = make_block_row(blocks.width);
  std::vector<float> scores(static_cast<size_t>(blocks.width + kLanes) / kLanes * kLanes);
  PlaneDifference total;
  for (int y = 0; y < blocks.height; ++y) {
    const int done = kernel != nullptr ? kernel(a.at(0, y * kBlock), b.at(0, y * kBlock), lower) : 0;
    for (int x = done; x < blocks.width; ++x) {
      const auto sums = moments_of<int32_t>(a, b, {x * kBlock, y * kBlock, kBlock, kBlock});
      lower.a[x] = sums.a;
      lower.b[x] = sums.b;
      lower.squares[x] = sums.squares;
      lower.products[x] = sums.products;
    }
    for (int x = 0; x < blocks.width; ++x) {
      total.squared_error += static_cast<uint32_t>(lower.squares[x] - 2 * lower.products[x]);
    }
    if (y > 0) total.ssim += score_windows<Pixel>(upper, lower, scores);
    std::swap(upper, lower);
  }
  total.ssim /= Size{blocks.width - 1, blocks.height - 1}.area();
  return total;
}

#ifdef __x86_64__
/// Sixteen samples as 16-bit lanes.
[[gnu::target("avx2")]] __m256i load_samples(const uint8_t* samples) {
  return _mm256_cvtepu8_epi16(_mm_loadu_si128(reinterpret_cast<const __m128i*>(samples)));
}
[[gnu::target("avx2")]] __m256i load_samples(const uint16_t* samples) {
  return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(samples));
}

/// Adds neighbouring lanes of two vectors, and stores the four sums of each.
[[gnu::target("avx2")]] void store_pair_sums(__m256i first, __m256i second, int32_t* first_out, int32_t* second_out) {
  const __m256i sums = _mm256_permute4x64_epi64(_mm256_hadd_epi32(first, second), 0b11'01'10'00);
  _mm256_storeu2_m128i(reinterpret_cast<__m128i*>(second_out), reinterpret_cast<__m128i*>(first_out), sums);
}

template <class Pixel>
[[gnu::target("avx2")]] int sum_blocks_avx2(PlaneView<const Pixel> a, PlaneView<const Pixel> b, BlockRow& row) {
  constexpr int kBlocksPerVector = 4;
  const int blocks = static_cast<int>(row.a.size()) / kBlocksPerVector * kBlocksPerVector;
  const Moments<int32_t*> out{row.a.data(), row.b.data(), row.squares.data(), row.products.data()};
  const __m256i ones = _mm256_set1_epi16(1);
  for (int x = 0; x < blocks; x += kBlocksPerVector) {
    __m256i sum_a = _mm256_setzero_si256();
    __m256i sum_b = sum_a;
    __m256i squares = sum_a;
    __m256i products = sum_a;
    for (int y = 0; y < kBlock; ++y) {
      const __m256i from_a = load_samples(&a(x * kBlock, y));
      const __m256i from_b = load_samples(&b(x * kBlock, y));
      sum_a = _mm256_add_epi16(sum_a, from_a);
      sum_b = _mm256_add_epi16(sum_b, from_b);
      squares = _mm256_add_epi32(squares, _mm256_madd_epi16(from_a, from_a));
      squares = _mm256_add_epi32(squares, _mm256_madd_epi16(from_b, from_b));
      products = _mm256_add_epi32(products, _mm256_madd_epi16(from_a, from_b));
    }
    store_pair_sums(_mm256_madd_epi16(sum_a, ones), _mm256_madd_epi16(sum_b, ones), out.a + x, out.b + x);
    store_pair_sums(squares, products, out.squares + x, out.products + x);
  }
  return blocks;
}

template <class Pixel>
[[gnu::target("avx2")]] PlaneDifference compare_blocks_avx2(PlaneView<const Pixel> a, PlaneView<const Pixel> b,
                                                            Size blocks) {
  return compare_blocks<Pixel>(a, b, blocks, sum_blocks_avx2<Pixel>);
}
#endif

template <class Pixel>
PlaneDifference compare_blocks_at(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size blocks,
                                  [[maybe_unused]] CpuLevel cpu) {
#ifdef __x86_64__
  if (cpu >= CpuLevel::kAvx2) return compare_blocks_avx2(a, b, blocks);
#endif
  return compare_blocks<Pixel>(a, b, blocks, nullptr);
}

}  // namespace

template <class Pixel>
PlaneDifference compare_planes(PlaneView<const Pixel> a, PlaneView<const Pixel> b, Size size, CpuLevel cpu) {
  const auto squared_error = [&](const BlockRect& rect) {
    const auto sums = moments_of<uint64_t>(a, b, rect);
    return sums.squares - 2 * sums.products;
  };
  const Size blocks{size.width / kBlock, size.height / kBlock};
  if (blocks.width < 2 || blocks.height < 2) {
    const BlockRect whole{0, 0, size.width, size.height};
    return {squared_error(whole), window_ssim<Pixel, double>(moments_of<double>(a, b, whole), size.area())};
  }
  PlaneDifference difference = compare_blocks_at(a, b, blocks, cpu);
  const Size covered{blocks.width * kBlock, blocks.height * kBlock};
  difference.squared_error += squared_error({covered.width, 0, size.width - covered.width, covered.height});
  difference.squared_error += squared_error({0, covered.height, size.width, size.height - covered.height});
  return difference;
}

template PlaneDifference compare_planes(PlaneView<const uint8_t>, PlaneView<const uint8_t>, Size, CpuLevel);
template PlaneDifference compare_planes(PlaneView<const uint16_t>, PlaneView<const uint16_t>, Size, CpuLevel);

}  // namespace zoe

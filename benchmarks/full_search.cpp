#include <fmt/format.h>

#include <chrono>
#include <span>

#include "encoder/search/block_matcher.h"
#include "encoder/search/motion_field.h"
#include "media/video_reader.h"

namespace zoe {
namespace {

constexpr int kRange = 32;
constexpr int kFramePairs = 4;

/// Searches each block of a picture, and returns the sum of their costs.
template <class Pixel>
int64_t total_cost(const Picture& picture, const Picture& reference, bool eliminates) {
  const MotionField blocks(picture.geometry());
  const auto sums =
      eliminates ? std::make_unique<QuarterSums>(reference, 0, blocks.rows() * kSearchBlockSize, kRange) : nullptr;
  int64_t total = 0;
  Displacement previous;
  for (int row = 0; row < blocks.rows(); ++row) {
    for (int column = 0; column < blocks.columns(); ++column) {
      const BlockRect rect = search_block(column, row);
      BlockMatcher<Pixel> matcher(kernels_for<Pixel>(best_cpu_level()), picture, reference, rect, kRange, {},
                                  kFieldPenalty);
      matcher.consider({});
      sums ? matcher.search_fully(sums->at(rect.x, rect.y), previous) : matcher.consider_each();
      previous = matcher.best();
      total += matcher.best_cost();
    }
  }
  return total;
}

/// Returns whether both searches found matches that are equally good.
bool compare_searches(const char* path) {
  const auto reader = open_video(path);
  const Geometry geometry = reader->format().geometry;
  Picture picture(geometry);
  Picture reference(geometry);
  std::array<double, 2> milliseconds{};
  std::array<int64_t, 2> costs{};
  for (int index = 0; index <= kFramePairs && reader->read(picture); ++index, std::swap(picture, reference)) {
    picture.extend_borders();
    for (int method = 0; method < 2 && index > 0; ++method) {
      const auto start = std::chrono::steady_clock::now();
      costs[method] += with_pixel_type(
          geometry, [&]<class Pixel>(Pixel) { return total_cost<Pixel>(picture, reference, method == 1); });
      milliseconds[method] +=
          std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
    }
  }
  fmt::print("{}: {:.1f} ms one by one, {:.1f} ms with elimination: {:.1f} times as fast, at {} cost\n", path,
             milliseconds[0], milliseconds[1], milliseconds[0] / milliseconds[1],
             costs[0] == costs[1] ? "the same" : "ANOTHER");
  return costs[0] == costs[1];
}

}  // namespace
}  // namespace zoe

int main(int argc, char** argv) try {
  if (argc < 2) {
    fmt::print(stderr, "usage: zoe_full_search CLIP...\n");
    return 2;
  }
  bool agree = true;
  for (const char* path : std::span(argv, argc).subspan(1)) agree &= zoe::compare_searches(path);
  return agree ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "zoe_full_search: %s\n", error.what());
  return 1;
}

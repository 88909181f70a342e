#include "decoder/key_frame_motion.h"

#include <cstdlib>
#include <numeric>

#include "common/reconstruct.h"
#include "decoder/likely_motion.h"

namespace zoe {
namespace {

constexpr int kPatchSize = 32;
constexpr int kFirstSearchStep = 16 * kPixel;
constexpr int kLastSearchStep = kPixel / 4;
/// What noise and ringing leave between two codings of one sample, at 8 bits.
constexpr int kUsualMismatch = 4;

/// The sum of the samples' distances from their mean.
template <class Pixel>
int contrast_of(PlaneView<const Pixel> samples, Size size) {
  int sum = 0;
  for (int y = 0; y < size.height; ++y) sum = std::accumulate(samples.row(y), samples.row(y) + size.width, sum);
  const int mean = sum / size.area();
  int contrast = 0;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) contrast += std::abs(samples(x, y) - mean);
  }
  return contrast;
}

}  // namespace

template <class Pixel>
KeyFrameMotion<Pixel>::KeyFrameMotion(const Kernels<Pixel>& kernels, Frame& frame, FramePools& pools)
    : kernels_(kernels), frame_(frame) {
  frame.allocate_picture(pools);
  frame.picture().fill_grey();  // A block may be copied from a hole.
  Reconstructor<Pixel> reconstructor(kernels, frame, Sight::kAll);
  for (int row = 0; row < frame.tree().rows(); ++row) {
    for (int column = 0; column < frame.tree().columns(); ++column)
      reconstructor.reconstruct(frame.superblock(column, row));
  }
}

template <class Pixel>
MotionVector KeyFrameMotion<Pixel>::at(Point point) {
  BlockRect patch = frame_.tree().clip({point.x & -kPatchSize, point.y & -kPatchSize, kPatchSize, kPatchSize});
  patch.width = 1 << log2_of(patch.width);
  const auto [entry, is_new] = found_.try_emplace({patch.x, patch.y});
  if (is_new) entry->second = last_found_ = search(patch);
  return entry->second;
}

template <class Pixel>
MotionVector KeyFrameMotion<Pixel>::search(const BlockRect& patch) {
  const PlaneView<const Pixel> samples = frame_.picture().template plane<Pixel>(0).at(patch);
  const ReferencePlane<Pixel> reference(kernels_, frame_.reference_picture(0), 0);
  const auto mismatch_of = [&](MotionVector vector) {
    alignas(64) std::array<Pixel, kPatchSize * kPatchSize + 32> buffer;
    const PlaneView<Pixel> match{buffer.data(), kPatchSize};
    reference.fetch(patch, vector, match);
    return kernels_.distortion.sad(samples, match, patch.size());
  };
  MotionVectors starts{MotionVector{}, last_found_};
  add_motion_around(frame_, frame_.reference(0), {patch.x + patch.width / 2, patch.y + patch.height / 2}, starts);
  const MotionVector start = cheapest(starts, mismatch_of);
  // A flat patch matches anywhere, and should not wander.
  const auto cost_of = [&](MotionVector vector) {
    return int64_t{mismatch_of(vector)} + (distance_between(vector, start) << kExtraBits<Pixel>);
  };
  MotionVector best = start;
  for (int step = kFirstSearchStep; step >= kLastSearchStep; step /= 2) {
    MotionVectors around;
    for (const int dy : {0, -step, step}) {
      for (const int dx : {0, -step, step}) around.push_back(best + MotionVector::saturated(dx, dy));
    }
    best = cheapest(around, cost_of);
  }
  mismatch_ += mismatch_of(best);
  contrast_ += contrast_of(samples, patch.size()) + (kUsualMismatch * patch.area() << kExtraBits<Pixel>);
  return best;
}

template class KeyFrameMotion<uint8_t>;
template class KeyFrameMotion<uint16_t>;

}  // namespace zoe

#pragma once

#include <array>
#include <vector>

#include "common/dsp/kernels.h"
#include "common/frame.h"

namespace zoe {

/// The deblocked lines on both sides of each seam between rows of superblocks. With these kept, each row can be
/// filtered in place without waiting for its neighbours.
template <class Pixel>
class Seams {
 public:
  explicit Seams(const Frame& frame);

  /// Keeps the seam above a row. Call once the row is deblocked.
  void save(int row);

  /// `line` counts from the top of the row, from -wiener::kReach to wiener::kReach - 1.
  const Pixel* line(int plane, int row, int line) const { return lines_.as<Pixel>() + offset(plane, row, line); }

 private:
  size_t offset(int plane, int row, int line) const;

  const Frame& frame_;
  AlignedBuffer lines_;
};

/// A copy of one row of superblocks with a margin around it, which is the adaptive loop filter's input.
template <class Pixel>
class WienerStripe {
 public:
  explicit WienerStripe(const Geometry& geometry);

  /// Needs the seams above and below the row. Chroma is filtered with the help of luma.
  void load(const Frame& frame, const Seams<Pixel>& seams, int row, int plane);

  /// One superblock of what is loaded.
  wiener::Input<Pixel> input(const BlockRect& luma_rect, int plane, int limit) const;

 private:
  static constexpr int kMargin = 32;
  static constexpr int kLines = kSuperblockSize + 2 * wiener::kReach;

  /// Of a plane's first sample inside the margin.
  ptrdiff_t offset(int plane) const { return ptrdiff_t{plane * kLines + wiener::kReach} * stride_ + kMargin; }
  PlaneView<Pixel> view(int plane) { return {samples_.as<Pixel>() + offset(plane), stride_}; }
  PlaneView<const Pixel> view(int plane) const { return {samples_.as<Pixel>() + offset(plane), stride_}; }

  Geometry geometry_;
  int stride_;
  AlignedBuffer samples_;
};

}  // namespace zoe

#pragma once

#include "common/aligned_buffer.h"
#include "common/filter/neural_input.h"
#include "common/filter/neural_network.h"

namespace zoe {

/// The neural loop filter, known elsewhere as NNLF. It runs between deblocking and the adaptive filter, on a few
/// superblocks at a time, and holds the corrections that it found for them. Each thread needs its own.
template <class Pixel>
class NeuralFilter {
 public:
  /// Neighbours share the work of their margins. More would not stay in the cache.
  static constexpr int kMaxSuperblocks = 4;

  explicit NeuralFilter(const Kernels<Pixel>& kernels) : kernels_(kernels.neural) {}

  /// The inputs for a rectangle of superblocks and a margin of sites around it. They are valid until the next call.
  neural::Sheet describe(const NeuralInput<Pixel>& input, const BlockRect& area, int margin);

  /// Runs the frame's network on the superblocks [first, end) of a row.
  void infer(const Frame& frame, const NeuralInput<Pixel>& input, int row, int first, int end);

  /// Corrects one plane of one of those superblocks, whose width is rounded up to 16 luma samples.
  void correct(const NeuralInput<Pixel>& input, const BlockRect& superblock, int plane, int strength,
               PlaneView<Pixel> output) const;

  /// Filters the superblocks of a row that ask for it.
  void filter_row(Frame& frame, const NeuralInput<Pixel>& input, int row);

 private:
  neural::Sheet sheet(int first_map);

  const neural::Kernels<Pixel>& kernels_;
  AlignedBuffer memory_;
  BlockRect area_;
  int sheet_width_ = 0;
  neural::Sheet sums_;
  PlaneView<const int16_t> scales_;
};

}  // namespace zoe

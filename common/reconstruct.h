#pragma once

#include <array>
#include <span>

#include "common/frame.h"
#include "common/predict/inter_predictor.h"

namespace zoe {

/// Where the samples of each plane of a block start.
template <class Pixel>
using BlockPlanes = std::array<PlaneView<Pixel>, kMaxPlanes>;

using ChromaLevels = std::array<std::span<const Level>, 2>;

/// The levels of each of a block's transforms.
struct BlockLevels {
  std::array<std::span<const Level>, kMaxLumaParts> luma;
  ChromaLevels chroma;
};

/// Turns a frame's syntax into pixels, up to the loop filters. The decoder gives it whole superblocks. The encoder
/// takes the same steps one at a time, since each of its choices builds on the pixels of the last.
template <class Pixel>
class Reconstructor {
 public:
  /// If there is a `prediction` picture, it gets each block as it is before its residual is added.
  Reconstructor(const Kernels<Pixel>& kernels, Frame& frame, Sight sight, Picture* prediction = nullptr)
      : kernels_(kernels), frame_(frame), inter_(kernels, frame, sight), prediction_(prediction) {}

  const InterPredictor<Pixel>& inter() const { return inter_; }
  PlaneView<Pixel> in_picture(const BlockRect& luma_rect, int plane);

  void reconstruct(const Superblock& superblock);

  /// One part of an intra block's luma, in the frame's picture, where the parts before it must be.
  void reconstruct_intra_luma(const Block& block, const Node& node, int part, std::span<const Level> levels);
  /// The same for a block with a palette.
  void paint_luma(const Block& block, const uint8_t* indices, std::span<const Level> levels);

  /// The block's luma must be in the frame's picture.
  void reconstruct_intra_chroma(const Block& block, const ChromaLevels& levels, const BlockPlanes<Pixel>& output);
  /// Turns the prediction of a block that is not intra into its pixels.
  void add_residuals(const Block& block, const BlockLevels& levels, const BlockPlanes<Pixel>& samples);

 private:
  void predict_inter(const Block& block, const BlockPlanes<Pixel>& output) const;
  void add_chroma_residuals(const Block& block, const ChromaLevels& levels, const BlockPlanes<Pixel>& samples);
  void add_residual_to(PlaneView<Pixel> samples, const Block& block, const BlockRect& luma_rect, int plane,
                       const Residual& residual, std::span<const Level> levels);

  const Kernels<Pixel>& kernels_;
  Frame& frame_;
  InterPredictor<Pixel> inter_;
  Picture* prediction_;
};

}  // namespace zoe

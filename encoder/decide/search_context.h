#pragma once

#include <limits>
#include <vector>

#include "common/entropy/bit_counter.h"
#include "common/frame.h"
#include "common/reconstruct.h"
#include "common/residual/residual.h"
#include "encoder/decide/vector_bounds.h"
#include "encoder/lookahead/frame_analysis.h"
#include "encoder/rate/quantiser_map.h"
#include "encoder/setup/configuration.h"

namespace zoe {

/// Every choice minimises a cost in bits: those that it takes, plus its error at the rate that bits can buy it off.
inline constexpr float kNoCost = std::numeric_limits<float>::max();

/// How many superblocks the mode decision of a row stays behind that of the row above. On a screen it is more, so that
/// more of what lies above and to the right can be copied.
inline int wavefront_lag(const FrameHeader& header) { return header.screen_content ? 3 : 1; }

/// What the mode decision works from while it is in one superblock. Nothing can be written through it.
template <class Pixel>
struct SearchContext {
  const EncoderConfiguration& configuration;
  const Effort& effort;
  const Kernels<Pixel>& kernels;
  const Frame& frame;
  const Picture& source;
  const FrameAnalysis& analysis;
  const QuantiserMap& quantiser_map;
  const VectorBounds& bounds;
  float log_price;             ///< Effort::log_price for this frame.
  const ContextSet& contexts;  ///< As they stand before the superblock.
  const InterPredictor<Pixel>& inter;
  bool is_drawn;  ///< The superblock has text or graphics, so the screen tools are worth trying.

  int planes() const { return frame.geometry().planes(); }
  BlockRect rect_in(int plane, const BlockRect& luma_rect) const {
    return plane_rect(luma_rect, frame.geometry(), plane);
  }
  PlaneView<const Pixel> original(int plane, const BlockRect& luma_rect) const {
    return source.plane<Pixel>(plane).at(rect_in(plane, luma_rect));
  }
  PlaneView<const Pixel> reconstruction(int plane, const BlockRect& luma_rect) const {
    return frame.picture().template plane<Pixel>(plane).at(rect_in(plane, luma_rect));
  }

  /// The bits of whatever `code` gives to a coder.
  template <class Syntax>
  float bits(Syntax code) const {
    BitCounter counter(contexts);
    code(counter);
    return static_cast<float>(counter.rate()) / kBit;
  }
  float flag_bits(int context, bool value) const {
    return static_cast<float>(flag_rate(contexts[context].probability(), value)) / kBit;
  }
};

/// The block that is being decided.
struct Target {
  Node node;
  int qp = 0;
  std::array<float, kMaxPlanes> error_weights{};  ///< Bits for each unit of squared error at 8 bits.
  float satd_weight = 0;                          ///< Bits for each unit of SATD, or of SAD at 8 bits.

  const BlockRect& rect() const { return node.rect; }
};

/// Room for one plane of a block, in rows of the block's width.
template <class Pixel>
struct alignas(64) BlockBuffer {
  std::array<Pixel, kSuperblockArea + 64> samples;

  PlaneView<Pixel> view(int width) { return {samples.data(), width}; }
  PlaneView<const Pixel> view(int width) const { return {samples.data(), width}; }
};

/// One transform's worth of residual, quantised.
struct CodedResidual {
  float cost = 0;  ///< Of the levels, the flags and the error that is left.
  float level_bits = 0;
  uint8_t transform = 0;
  std::vector<Level> levels;

  Residual flags() const { return {.transform = transform, .coded = !levels.empty()}; }
};

/// One way to code a block.
template <class Pixel>
struct Trial {
  Block block;
  float cost = kNoCost;
  std::array<CodedResidual, kMaxLumaParts> luma;
  std::array<CodedResidual, 2> chroma;
  std::array<uint8_t, size_t{Palette::kLargestSide} * Palette::kLargestSide> shade_indices;
  float shade_bits = 0;
  std::array<BlockBuffer<Pixel>, kMaxPlanes>
      planes;  ///< The prediction and, once the trial has won, the reconstruction.

  /// Sets the block's flags from the residuals.
  void mark_residuals(int plane_count) {
    for (int part = 0; part < kMaxLumaParts; ++part)
      block.luma[part] = part < block.luma_parts() ? luma[part].flags() : Residual{};
    for (int index = 0; index < plane_count - 1; ++index) block.chroma[index] = chroma[index].flags();
  }

  BlockLevels levels() const {
    return {{luma[0].levels, luma[1].levels, luma[2].levels, luma[3].levels}, {chroma[0].levels, chroma[1].levels}};
  }

  BlockPlanes<Pixel> views(const Geometry& geometry) {
    BlockPlanes<Pixel> result{};
    for (int plane = 0; plane < geometry.planes(); ++plane)
      result[plane] = planes[plane].view(block.rect().width >> geometry.shift_x(plane));
    return result;
  }

  float level_bits() const {
    float sum = block.palette.size > 0 ? shade_bits : 0;
    for (int part = 0; part < kMaxLumaParts; ++part) sum += block.luma[part].coded ? luma[part].level_bits : 0;
    for (int index = 0; index < 2; ++index) sum += block.chroma[index].coded ? chroma[index].level_bits : 0;
    return sum;
  }
};

}  // namespace zoe

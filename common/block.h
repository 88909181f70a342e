#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "common/block_tree.h"
#include "common/filter/neural_parameters.h"
#include "common/motion.h"
#include "common/prefetch.h"
#include "common/video_format.h"

/// The syntax of a superblock as plain data. The encoder fills it, the parser fills it, and both reconstruct from it.
namespace zoe {

enum class Mode : uint8_t {
  kIntra,
  kInter,  ///< With vectors of its own.
  kMerge,  ///< With motion from a list of candidates.
  kCopy,   ///< From elsewhere in the same frame; its vector is the first of a Motion that has no reference.
};

inline constexpr uint8_t kPlanarMode = 0;
inline constexpr uint8_t kDcMode = 1;
/// The directions run clockwise from the bottom left, through left, top left and top, to the top right.
inline constexpr uint8_t kFirstAngularMode = 2;
inline constexpr uint8_t kHorizontalMode = 18;
inline constexpr uint8_t kDiagonalMode = 34;
inline constexpr uint8_t kVerticalMode = 50;
inline constexpr uint8_t kIntraModes = 67;

enum class ChromaMode : uint8_t {
  kAsLuma,
  kPlanar,
  kDc,
  kHorizontal,
  kVertical,
  kFromLuma,
  kFromLumaAbove,
  kFromLumaLeft
};

constexpr bool is_from_luma(ChromaMode mode) { return mode >= ChromaMode::kFromLuma; }

inline constexpr int kMergeCandidates = 8;
inline constexpr int kWarpCandidates = 4;
inline constexpr int kVectorPredictors = 2;
inline constexpr int kMinWarpSize = 16;
/// A nudge, known elsewhere as MMVD, moves both vectors of a merged pair the same way. That is the part of their error
/// which a decoder cannot find by matching the two references.
inline constexpr int kNudgeUnit = kPixel / 8;
/// The second hypothesis's weights that a block may choose from.
inline constexpr std::array<uint8_t, 5> kBiWeights{8, 6, 10, 4, 12};

/// A second merge candidate, which predicts the part of a block beyond a straight edge.
struct Wedge {
  static constexpr int kAngles = 10;
  static constexpr int kOffsets = 5;
  static constexpr int kShapes = kAngles * kOffsets;

  bool present = false;
  uint8_t shape = 0;
  uint8_t merge_index = 0;
  Motion motion{};  ///< Derived from the index.
};

/// What is sent for one hypothesis of a block with vectors of its own.
struct VectorSyntax {
  uint8_t predictor = 0;
  MotionVector difference;  ///< In coded units.
  Warp warp_difference;     ///< In units of warp_step().
};

/// A quantised coefficient that is not zero.
struct Level {
  uint16_t rank;  ///< Its place in the scan.
  int16_t value;  ///< In half steps.
};

/// The levels of one transform, as a range of its superblock's, from the highest rank down.
struct Residual {
  uint16_t first = 0;
  uint16_t count = 0;
  uint8_t transform = 0;  ///< See ResidualKind.
  bool coded = false;
};

inline constexpr int kMaxLumaParts = 4;

/// The luma of an intra block, predicted by naming one of a few shades for each sample.
struct Palette {
  static constexpr int kMostShades = 8;
  static constexpr int kLargestSide = 32;

  uint8_t size = 0;                           ///< 0 for a block without one, and otherwise at least 2.
  std::array<uint8_t, kMostShades> shades{};  ///< At 8 bits, rising.
  uint16_t first = 0;  ///< Where its superblock's `shade_indices` have the block's, in rows of its width.
};

struct Block {
  Node node;
  Mode mode = Mode::kIntra;
  bool has_residual = true;  ///< Always for an intra block. A merged block without one is called skipped.
  uint8_t qp = 0;

  std::array<uint8_t, kMaxLumaParts> intra_modes{};
  ChromaMode chroma_mode = ChromaMode::kAsLuma;
  Palette palette{};

  bool warped = false;
  uint8_t merge_index = 0;
  Wedge wedge{};
  MotionVector nudge{};  ///< In units of kNudgeUnit; never with a wedge.
  std::array<VectorSyntax, 2> vector_syntax{};
  /// Derived from the fields above and the neighbours, except that Mode::kInter sends its references and weight.
  Motion motion{};
  Warps warps{};

  /// Each part of the luma has its own residual and, in an intra block, its own mode.
  Split luma_split = Split::kNone;
  std::array<Residual, kMaxLumaParts> luma{};
  std::array<Residual, 2> chroma{};

  const BlockRect& rect() const { return node.rect; }
  bool is_intra() const { return mode == Mode::kIntra; }
  bool is_inter() const { return mode == Mode::kInter || mode == Mode::kMerge; }
  bool is_skipped() const { return mode == Mode::kMerge && !has_residual; }
  int luma_parts() const { return luma_split == Split::kNone ? 1 : (luma_split == Split::kQuad ? 4 : 2); }
  bool has_luma_levels() const { return luma[0].coded || luma[1].coded || luma[2].coded || luma[3].coded; }
  bool has_levels() const { return has_luma_levels() || chroma[0].coded || chroma[1].coded; }

  /// Calls `visit(reference, vector)` with vectors between which all those of an inter block lie.
  template <class Visitor>
  void for_each_outer_vector(Visitor visit) const {
    for (int h = 0; h < motion.hypotheses(); ++h) {
      if (!warped) {
        visit(motion.references[h], motion.vectors[h]);
        continue;
      }
      for (const MotionVector corner : warps[h].at_corners(motion.vectors[h], rect().size()))
        visit(motion.references[h], corner);
    }
    for (int h = 0; wedge.present && h < wedge.motion.hypotheses(); ++h)
      visit(wedge.motion.references[h], wedge.motion.vectors[h]);
  }
};

struct Superblock {
  std::vector<Split> splits;  ///< One for each node, parents first.
  std::vector<Block> blocks;
  std::vector<Level> levels;
  std::vector<uint8_t> shade_indices;
  std::array<bool, kMaxPlanes> filtered{};  ///< By the adaptive loop filter.
  NeuralChoices neural_choices{};
  bool is_concealed = false;  ///< A decoder made it up, in place of one that is lost.

  std::span<const Level> levels_of(const Residual& residual) const {
    return {levels.data() + residual.first, residual.count};
  }

  void prefetch_contents() const {
    prefetch(blocks.data(), blocks.size());
    prefetch(levels.data(), levels.size());
  }

  void clear() {
    splits.clear();
    blocks.clear();
    levels.clear();
    shade_indices.clear();
    filtered = {};
    neural_choices = {};
    is_concealed = false;
  }
};

/// A luma rectangle in the samples of a plane.
inline BlockRect plane_rect(const BlockRect& luma, const Geometry& geometry, int plane) {
  const int x = geometry.shift_x(plane);
  const int y = geometry.shift_y(plane);
  return {luma.x >> x, luma.y >> y, luma.width >> x, luma.height >> y};
}

}  // namespace zoe

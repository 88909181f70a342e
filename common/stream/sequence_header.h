#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/tools.h"
#include "common/video_format.h"

namespace zoe {

inline constexpr int kFormatVersion = 1;

enum class Entropy : uint8_t { kArithmetic, kHuffman };

/// What holds for every frame of a stream.
struct SequenceHeader {
  VideoFormat format;
  ToolSet tools;
  int vector_shift = 2;      ///< Vectors are coded in steps of 2^vector_shift / 16 pixel: 2, 3 or 4.
  int max_binary_depth = 1;  ///< How many binary or ternary splits may follow the quadtree: 1 to 4.
  int log2_qp_group = 5;     ///< The quantiser may change once in each square of this size: 3 to 6.
  int chroma_qp_offset = 0;  ///< From -8 to 7.
  Entropy entropy = Entropy::kArithmetic;
  bool weighting_matrix = false;  ///< See frequency_weight().
  bool lossless = false;          ///< Residuals are neither transformed nor quantised.
  bool picture_hashes = false;    ///< Each frame ends with the hash of its output.
  int refresh_period = 0;         ///< The frames in a cycle of gradual refresh, if there is one; see Refresh.

  bool is_resilient() const { return tools.has(Tool::kResilient); }

  /// Of the pictures that are predicted and filtered, which may be deeper than those that are output.
  Geometry coded_geometry() const {
    Geometry geometry = format.geometry;
    if (tools.has(Tool::kExtraPrecision)) geometry.bit_depth = 10;
    return geometry;
  }

  bool operator==(const SequenceHeader&) const = default;
};

std::vector<uint8_t> serialise(const SequenceHeader& header);

/// Throws StreamError for a header that is invalid or needs a newer decoder.
SequenceHeader parse_sequence_header(std::span<const uint8_t> bytes);

}  // namespace zoe

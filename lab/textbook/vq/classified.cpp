// Classified vector quantisation sorts the blocks by what they show, and gives each class its own codebook. Edges are
// rare, so one common codebook has few words for them and draws them as staircases; here each direction has its own.

#include <cmath>
#include <numbers>

#include "lab/textbook/coders/huffman.h"
#include "lab/textbook/lossy/blocks.h"
#include "lab/textbook/vq/codebook.h"

namespace zoe::textbook {
namespace {

constexpr std::array kClassIndexBits{3, 5, 7, 9};

// Classes 0 to 3 are edges, by direction in steps of 45 degrees.
constexpr int kEdgeDirections = 4;
constexpr int kShadeClass = 4;
constexpr int kTextureClass = 5;
constexpr int kBlockClasses = 6;

constexpr double kEdgeContrast = 12;  ///< Between the means of a block's two halves.
constexpr int kShadeRange = 12;       ///< Between its darkest and brightest samples.
constexpr int kShadeIndexBits = 6;    ///< Shades differ in little but brightness, so more words would be wasted.

int class_of(const Vector& block) {
  double rightwards = 0;
  double downwards = 0;
  for (int i = 0; i < kVectorSize; ++i) {
    const double share = block[i] / (kVectorSize / 2.0);
    rightwards += i % kVectorSide < kVectorSide / 2 ? -share : share;
    downwards += i / kVectorSide < kVectorSide / 2 ? -share : share;
  }
  if (std::hypot(rightwards, downwards) >= kEdgeContrast) {
    const double half_turns = std::atan2(downwards, rightwards) / std::numbers::pi + 1;
    return rounded(half_turns * kEdgeDirections) % kEdgeDirections;
  }
  const auto [darkest, brightest] = std::ranges::minmax(block);
  return brightest - darkest <= kShadeRange ? kShadeClass : kTextureClass;
}

void encode_classified(const LumaClip& clip, int bits, BitWriter& out) {
  std::vector<int> classes;
  std::array<Vectors, kBlockClasses> members;
  for (const Vector& block : split_into_vectors(clip)) members[classes.emplace_back(class_of(block))].push_back(block);
  put_list(classes, out);
  for (int kind = 0; kind < kBlockClasses; ++kind) {
    put_quantised_vectors(members[kind], kind == kShadeClass ? std::min(bits, kShadeIndexBits) : bits, out);
  }
}

LumaClip decode_classified(BitReader& in, const ClipShape& shape, int /*bits*/) {
  const std::vector<int> classes = get_list(in);
  Vectors blocks(classes.size());
  for (int kind = 0; kind < kBlockClasses; ++kind) {
    const Vectors members = get_quantised_vectors(in, std::ranges::count(classes, kind));
    for (size_t i = 0, next = 0; i < blocks.size(); ++i) {
      if (classes[i] == kind) blocks[i] = members[next++];
    }
  }
  return join_vectors(blocks, shape);
}

}  // namespace

const LossyMethod kClassifiedVq{"vq-classified",
                                "A codebook each for shades, textures and edges in four directions",
                                {"index-bits", kClassIndexBits},
                                encode_classified,
                                decode_classified};

}  // namespace zoe::textbook

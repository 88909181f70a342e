// Interpolative/residual vector quantisation sends a small picture, enlarges it smoothly, and quantises what that
// misses. Unlike flat means, the enlargement has no steps at the edges of blocks, so the result looks less blocky.

#include <functional>

#include "lab/textbook/lossy/blocks.h"
#include "lab/textbook/lossy/lloyd_max.h"
#include "lab/textbook/lossy/subsample.h"
#include "lab/textbook/vq/codebook.h"

namespace zoe::textbook {
namespace {

constexpr int kSmallPictureBits = 6;

/// Adds or subtracts the enlarged picture.
template <class Operation>
Vectors combined(Vectors vectors, Operation operation, const LumaClip& small, const ClipShape& shape) {
  const Vectors smooth = split_into_vectors(enlarge(small, shape, kVectorSide));
  for (size_t i = 0; i < vectors.size(); ++i)
    std::ranges::transform(vectors[i], smooth[i], vectors[i].begin(), operation);
  return vectors;
}

void encode_interpolative(const LumaClip& clip, int bits, BitWriter& out) {
  LumaClip small = shrink(clip, kVectorSide);
  const Quantiser quantiser =
      lloyd_max(std::vector<int>(small.samples().begin(), small.samples().end()), kSmallPictureBits);
  put_quantiser(quantiser, out);
  in_scan_order(small.shape(), [&](Position at) { small.set(at, quantiser.put(small[at], out)); });
  put_quantised_vectors(combined(split_into_vectors(clip), std::minus{}, small, clip.shape()), bits, out);
}

LumaClip decode_interpolative(BitReader& in, const ClipShape& shape, int /*bits*/) {
  const Quantiser quantiser = get_quantiser(in, kSmallPictureBits);
  LumaClip small(block_grid(shape, kVectorSide));
  in_scan_order(small.shape(), [&](Position at) { small.set(at, quantiser.get(in)); });
  return join_vectors(combined(get_quantised_vectors(in, vector_count(shape)), std::plus{}, small, shape), shape);
}

}  // namespace

const LossyMethod kInterpolativeVq{"vq-interpolative",
                                   "A small picture, enlarged, and a word for what it misses in each block",
                                   kIndexBitsKnob, encode_interpolative, decode_interpolative};

}  // namespace zoe::textbook

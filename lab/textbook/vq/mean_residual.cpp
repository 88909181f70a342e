// Mean/residual vector quantisation sends each block's mean on its own and quantises what is left. The codebook then
// need not repeat every pattern at every brightness.

#include "lab/textbook/lossy/lloyd_max.h"
#include "lab/textbook/lossy/subsample.h"
#include "lab/textbook/vq/codebook.h"

namespace zoe::textbook {
namespace {

constexpr int kMeanBits = 6;

void add_to_all(Vector& vector, int offset) {
  for (int16_t& value : vector) value = static_cast<int16_t>(value + offset);
}

void encode_mean_residual(const LumaClip& clip, int bits, BitWriter& out) {
  const LumaClip small = shrink(clip, kVectorSide);
  const std::vector<int> means(small.samples().begin(), small.samples().end());
  const Quantiser quantiser = lloyd_max(means, kMeanBits);
  Vectors residuals = split_into_vectors(clip);
  for (size_t i = 0; i < residuals.size(); ++i) add_to_all(residuals[i], -quantiser.quantised(means[i]));
  put_quantised_vectors(residuals, bits, out);
  put_quantiser(quantiser, out);
  for (const int mean : means) quantiser.put(mean, out);
}

LumaClip decode_mean_residual(BitReader& in, const ClipShape& shape, int /*bits*/) {
  Vectors vectors = get_quantised_vectors(in, vector_count(shape));
  const Quantiser quantiser = get_quantiser(in, kMeanBits);
  for (Vector& vector : vectors) add_to_all(vector, quantiser.get(in));
  return join_vectors(vectors, shape);
}

}  // namespace

const LossyMethod kMeanResidualVq{"vq-mean-residual", "A 6-bit mean for each block, and a word for the rest",
                                  kIndexBitsKnob, encode_mean_residual, decode_mean_residual};

}  // namespace zoe::textbook

// Gain/shape vector quantisation is a product code: a block is a direction, its shape, times a length, its gain. Each
// has its own small codebook, and every pairing of the two is a word. The shape is chosen first, and the gain is then
// the block's projection on it.

#include <cmath>
#include <numeric>

#include "lab/textbook/lossy/blocks.h"
#include "lab/textbook/lossy/lloyd_max.h"
#include "lab/textbook/vq/lbg.h"

namespace zoe::textbook {
namespace {

constexpr int kGainBits = 6;
constexpr double kShapeLength = 1024;  ///< Stands for 1, so that shapes can be integers.

double dot(const Vector& a, const Vector& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0); }

Vector scaled(Vector vector, double factor) {
  for (int16_t& value : vector) value = static_cast<int16_t>(rounded(value * factor));
  return vector;
}

Vector shape_of(Vector vector) {
  if (vector == Vector{}) vector.fill(1);  // Black has no direction; it takes that of all other flat blocks.
  return scaled(vector, kShapeLength / std::sqrt(dot(vector, vector)));
}

void encode_gain_shape(const LumaClip& clip, int bits, BitWriter& out) {
  const Vectors vectors = split_into_vectors(clip);
  Vectors shapes(vectors.size());
  std::ranges::transform(vectors, shapes.begin(), shape_of);
  const Vectors codebook = train_codebook(shapes, bits);
  put_codebook(codebook, out);
  std::vector<int> gains;
  for (size_t i = 0; i < vectors.size(); ++i) {
    const size_t index = nearest_word(codebook, shapes[i]);
    out.put(index, bits_for(codebook.size()));
    const Vector& word = codebook[index];
    gains.push_back(rounded(kShapeLength * dot(vectors[i], word) / dot(word, word)));
  }
  const Quantiser quantiser = lloyd_max(gains, kGainBits);
  put_quantiser(quantiser, out);
  for (const int gain : gains) quantiser.put(gain, out);
}

LumaClip decode_gain_shape(BitReader& in, const ClipShape& shape, int /*bits*/) {
  Vectors vectors = get_quantised_vectors(in, vector_count(shape));
  const Quantiser quantiser = get_quantiser(in, kGainBits);
  for (Vector& vector : vectors) vector = scaled(vector, quantiser.get(in) / kShapeLength);
  return join_vectors(vectors, shape);
}

}  // namespace

const LossyMethod kGainShapeVq{"vq-gain-shape", "A product code: a word of unit length times a 6-bit gain",
                               kIndexBitsKnob, encode_gain_shape, decode_gain_shape};

}  // namespace zoe::textbook

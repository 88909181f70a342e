#include "lab/textbook/vq/codebook.h"

#include <climits>
#include <numeric>

#include "lab/textbook/coders/huffman.h"
#include "lab/textbook/lossy/blocks.h"
#include "lab/textbook/vq/lbg.h"

namespace zoe::textbook {

Vectors split_into_vectors(const LumaClip& clip) {
  Vectors vectors;
  for (const Block& block : split_into_blocks(clip, kVectorSide))
    std::ranges::copy(block, vectors.emplace_back().begin());
  return vectors;
}

LumaClip join_vectors(const Vectors& vectors, const ClipShape& shape) {
  std::vector<Block> blocks;
  for (const Vector& vector : vectors) blocks.emplace_back(vector.begin(), vector.end());
  return join_blocks(blocks, shape, kVectorSide);
}

size_t vector_count(const ClipShape& shape) { return block_grid(shape, kVectorSide).samples(); }

size_t nearest_word(std::span<const Vector> codebook, const Vector& vector) {
  size_t nearest = 0;
  int least = INT_MAX;
  for (size_t index = 0; index < codebook.size(); ++index) {
    const int distance = squared_distance(codebook[index], vector);
    if (distance < least) {
      least = distance;
      nearest = index;
    }
  }
  return nearest;
}

/// Each value goes as its difference from the one before.
void put_codebook(const Vectors& codebook, BitWriter& out) {
  std::vector<int> values;
  for (const Vector& word : codebook) values.insert(values.end(), word.begin(), word.end());
  std::adjacent_difference(values.begin(), values.end(), values.begin());
  put_list(values, out);
}

Vectors get_codebook(BitReader& in) {
  std::vector<int> values = get_list(in);
  std::partial_sum(values.begin(), values.end(), values.begin());
  Vectors codebook(values.size() / kVectorSize);
  for (size_t i = 0; i < values.size(); ++i)
    codebook[i / kVectorSize][i % kVectorSize] = static_cast<int16_t>(values[i]);
  return codebook;
}

void put_quantised_vectors(const Vectors& vectors, int bits, BitWriter& out) {
  const Vectors codebook = train_codebook(vectors, bits);
  put_codebook(codebook, out);
  for (const Vector& vector : vectors) out.put(nearest_word(codebook, vector), bits_for(codebook.size()));
}

Vectors get_quantised_vectors(BitReader& in, size_t count) {
  const Vectors codebook = get_codebook(in);
  Vectors vectors(count);
  for (Vector& vector : vectors) vector = codebook[in.get(bits_for(codebook.size()))];
  return vectors;
}

LumaClip decode_plain_vq(BitReader& in, const ClipShape& shape, int /*bits*/) {
  return join_vectors(get_quantised_vectors(in, vector_count(shape)), shape);
}

}  // namespace zoe::textbook

// Finite-state vector quantisation has a memory. Its state is the pair of words already chosen above and to the left,
// and only the few words whose borders continue those best may follow (side matching). A short index then reaches into
// a large codebook, but at a sudden edge the right word may not be among the few.

#include <utility>

#include "lab/textbook/lossy/blocks.h"
#include "lab/textbook/vq/lbg.h"

namespace zoe::textbook {
namespace {

constexpr int kSuperCodebookBits = 8;
constexpr std::array kStateIndexBits{2, 3, 4, 5, 6};

int side_mismatch(const Vector& word, const Vector& above, const Vector& left) {
  int sum = 0;
  for (int i = 0, row = 0; i < kVectorSide; ++i, row += kVectorSide) {
    const int across_top = word[i] - above[kVectorSize - kVectorSide + i];
    const int across_side = word[row] - left[row + kVectorSide - 1];
    sum += across_top * across_top + across_side * across_side;
  }
  return sum;
}

Vectors state_codebook(const Vectors& codebook, const Vector& above, const Vector& left, int bits) {
  std::vector<std::pair<int, size_t>> ranking(codebook.size());
  for (size_t i = 0; i < codebook.size(); ++i) ranking[i] = {side_mismatch(codebook[i], above, left), i};
  Vectors best(std::min(codebook.size(), size_t{1} << bits));
  std::ranges::partial_sort(ranking, ranking.begin() + std::ssize(best));
  for (size_t i = 0; i < best.size(); ++i) best[i] = codebook[ranking[i].second];
  return best;
}

/// The machine that both ends run. `choose(block, words)` writes or reads the index of one of the words on offer.
/// Blocks along the top and the left of a frame have no state, and choose from the whole codebook.
template <class Choose>
Vectors run_side_match(const Vectors& codebook, const ClipShape& shape, int bits, Choose choose) {
  const ClipShape grid = block_grid(shape, kVectorSide);
  Vectors decoded;
  in_scan_order(grid, [&](Position at) {
    const size_t block = decoded.size();
    const Vectors words = at.x == 0 || at.y == 0
                              ? codebook
                              : state_codebook(codebook, decoded[block - grid.width], decoded[block - 1], bits);
    decoded.push_back(words[choose(block, words)]);
  });
  return decoded;
}

void encode_finite_state(const LumaClip& clip, int bits, BitWriter& out) {
  const Vectors vectors = split_into_vectors(clip);
  const Vectors codebook = train_codebook(vectors, kSuperCodebookBits);
  put_codebook(codebook, out);
  run_side_match(codebook, clip.shape(), bits, [&](size_t block, const Vectors& words) {
    const size_t index = nearest_word(words, vectors[block]);
    out.put(index, bits_for(words.size()));
    return index;
  });
}

LumaClip decode_finite_state(BitReader& in, const ClipShape& shape, int bits) {
  const auto read_index = [&](size_t /*block*/, const Vectors& words) { return in.get(bits_for(words.size())); };
  return join_vectors(run_side_match(get_codebook(in), shape, bits, read_index), shape);
}

}  // namespace

const LossyMethod kFiniteStateVq{"vq-finite-state",
                                 "A choice among those of 256 words that best continue the neighbours",
                                 {"index-bits", kStateIndexBits},
                                 encode_finite_state,
                                 decode_finite_state};

}  // namespace zoe::textbook

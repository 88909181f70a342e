// Tree-structured vector quantisation finds a word by a series of choices between two, each of which is a bit of the
// index. That takes 2 n comparisons instead of 2^n, but an early choice can lead away from the nearest word. The
// decoder needs only the leaves.

#include "lab/textbook/vq/lbg.h"

namespace zoe::textbook {
namespace {

/// Trains the tree a level at a time, and sends every vector down it as it grows.
void encode_tree(const LumaClip& clip, int bits, BitWriter& out) {
  const Vectors vectors = split_into_vectors(clip);
  std::vector<size_t> paths(vectors.size(), 0);
  Vectors level(1);
  for (int depth = 0; depth < bits; ++depth) {
    std::vector<Vectors> arrivals(level.size());
    for (size_t i = 0; i < vectors.size(); ++i) arrivals[paths[i]].push_back(vectors[i]);
    Vectors children;
    for (size_t node = 0; node < level.size(); ++node) {
      const Vectors pair = arrivals[node].empty() ? Vectors{level[node]} : train_codebook(arrivals[node], 1);
      children.insert(children.end(), {pair.front(), pair.back()});
    }
    for (size_t i = 0; i < vectors.size(); ++i) {
      paths[i] = 2 * paths[i] + nearest_word(std::span(children).subspan(2 * paths[i], 2), vectors[i]);
    }
    level = children;
  }
  put_codebook(level, out);
  for (const size_t path : paths) out.put(path, bits);
}

}  // namespace

const LossyMethod kTreeVq{"vq-tree", "The word is found by a series of two-way choices", kIndexBitsKnob, encode_tree,
                          decode_plain_vq};

}  // namespace zoe::textbook

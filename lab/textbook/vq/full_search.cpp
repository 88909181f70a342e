// Full-search vector quantisation compares each block with every word. No other use of a codebook of that size has
// less error, but each further bit of the index doubles the work.

#include "lab/textbook/vq/codebook.h"

namespace zoe::textbook {
namespace {

void encode_full_search(const LumaClip& clip, int bits, BitWriter& out) {
  put_quantised_vectors(split_into_vectors(clip), bits, out);
}

}  // namespace

const LossyMethod kFullSearchVq{"vq-full", "Each 4x4 block as the nearest word of a codebook trained by LBG",
                                kIndexBitsKnob, encode_full_search, decode_plain_vq};

}  // namespace zoe::textbook

#pragma once

#include <array>
#include <span>
#include <vector>

#include "lab/textbook/lossy/method.h"

// Vector quantisation replaces each 4x4 block by the number of a similar one in a codebook. Here the codebook is
// trained on the clip itself, so it is sent too and counts towards the rate.

namespace zoe::textbook {

inline constexpr int kVectorSide = 4;
inline constexpr int kVectorSize = kVectorSide * kVectorSide;

inline constexpr std::array kIndexBits{2, 4, 6, 8, 10};
inline constexpr Knob kIndexBitsKnob{"index-bits", kIndexBits};

using Vector = std::array<int16_t, kVectorSize>;
using Vectors = std::vector<Vector>;

Vectors split_into_vectors(const LumaClip& clip);
LumaClip join_vectors(const Vectors& vectors, const ClipShape& shape);
size_t vector_count(const ClipShape& shape);

inline int squared_distance(const Vector& a, const Vector& b) {
  int sum = 0;
  // Left as a loop, this becomes a few vector instructions; unrolled, it does not. It is where training spends its
  // time.
#pragma GCC unroll 1
  for (int i = 0; i < kVectorSize; ++i) {
    const auto difference = static_cast<int16_t>(a[i] - b[i]);
    sum += difference * difference;
  }
  return sum;
}

/// The index of the nearest word, by trying them all.
size_t nearest_word(std::span<const Vector> codebook, const Vector& vector);

void put_codebook(const Vectors& codebook, BitWriter& out);
Vectors get_codebook(BitReader& in);

/// Plain vector quantisation, which most of the variants apply to something: trains a codebook of up to 2^bits words
/// and writes it, then the index of each vector's nearest word.
void put_quantised_vectors(const Vectors& vectors, int bits, BitWriter& out);
Vectors get_quantised_vectors(BitReader& in, size_t count);

/// The decoder of every variant that sends a codebook of blocks and their indices, however it chose them.
LumaClip decode_plain_vq(BitReader& in, const ClipShape& shape, int bits);

}  // namespace zoe::textbook

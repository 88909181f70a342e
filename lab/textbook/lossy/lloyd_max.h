#pragma once

#include <span>
#include <vector>

#include "lab/textbook/bit_stream.h"

namespace zoe::textbook {

/// Replaces a value by the nearest of a few levels.
struct Quantiser {
  std::vector<int> levels;  ///< In rising order.

  int index_of(int value) const;
  int quantised(int value) const { return levels[index_of(value)]; }

  /// Sends the index of the nearest level in a fixed-length code, and returns that level.
  int put(int value, BitWriter& out) const;
  int get(BitReader& in) const { return levels[in.get(bits_for(levels.size()))]; }
};

/// The 2^bits levels that give these values, of which there must be some, the least squared error.
Quantiser lloyd_max(std::span<const int> values, int bits);

void put_quantiser(const Quantiser& quantiser, BitWriter& out);
Quantiser get_quantiser(BitReader& in, int bits);

}  // namespace zoe::textbook

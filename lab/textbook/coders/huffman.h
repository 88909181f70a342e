#pragma once

#include "lab/textbook/coders/prefix_code.h"

namespace zoe::textbook {

/// No prefix code spends fewer bits on this histogram. A lone symbol gets one bit.
CodeLengths huffman_lengths(const Histogram& histogram);

/// Writes a Huffman table and the codewords, for get_prefix_coded() to read.
void put_huffman_coded(std::span<const Symbol> symbols, BitWriter& out);

/// The same for a list of signed numbers of any length, which is how the lossy methods send theirs.
void put_list(std::span<const int> values, BitWriter& out);
std::vector<int> get_list(BitReader& in);

}  // namespace zoe::textbook

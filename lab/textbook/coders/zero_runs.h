#pragma once

#include <span>
#include <vector>

#include "lab/textbook/bit_stream.h"

namespace zoe::textbook {

/// A value other than zero, and the number of zeros before it.
struct RunLevel {
  int run = 0;
  int level = 0;

  bool operator==(const RunLevel&) const = default;
};

/// Zeros at the end give no pair.
std::vector<RunLevel> zero_runs(std::span<const int> values);
std::vector<int> expand_zero_runs(std::span<const RunLevel> pairs, size_t length);

/// For the lossy methods: one Huffman code for the runs and one for the levels.
void put_run_levels(std::span<const RunLevel> pairs, BitWriter& out);
std::vector<RunLevel> get_run_levels(BitReader& in);

}  // namespace zoe::textbook

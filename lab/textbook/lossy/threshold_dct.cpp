// Threshold sampling keeps whichever coefficients are large in each block, so the bits go where the detail is. Their
// positions must now be sent too, as runs of zeros along the zigzag.

#include <cmath>

#include "lab/textbook/coders/huffman.h"
#include "lab/textbook/coders/zero_runs.h"
#include "lab/textbook/lossy/dct.h"
#include "lab/textbook/lossy/method.h"

namespace zoe::textbook {
namespace {

constexpr std::array kDctThresholds{96, 48, 24, 12, 6, 3};

/// Of the uniform quantiser. Its first level lies a little above the threshold, where most survivors are.
double step_for(int threshold) { return 1.5 * threshold; }

void encode_threshold(const LumaClip& clip, int threshold, BitWriter& out) {
  std::vector<int> dc_steps;
  std::vector<int> pair_counts;
  std::vector<RunLevel> pairs;
  int previous_dc = 0;
  for (const Block& block : split_into_blocks(clip, kDctSize)) {
    const Spectrum spectrum = forward_dct(block);
    const int dc = rounded(spectrum[0] / threshold);
    dc_steps.push_back(dc - previous_dc);
    previous_dc = dc;
    std::vector<int> levels;
    for (const int place : std::span(kZigzag).subspan(1)) {
      levels.push_back(std::abs(spectrum[place]) < threshold ? 0 : rounded(spectrum[place] / step_for(threshold)));
    }
    const std::vector<RunLevel> kept = zero_runs(levels);
    pair_counts.push_back(static_cast<int>(kept.size()));
    pairs.insert(pairs.end(), kept.begin(), kept.end());
  }
  put_list(dc_steps, out);
  put_list(pair_counts, out);
  put_run_levels(pairs, out);
}

LumaClip decode_threshold(BitReader& in, const ClipShape& shape, int threshold) {
  const std::vector<int> dc_steps = get_list(in);
  const std::vector<int> pair_counts = get_list(in);
  const std::vector<RunLevel> pairs = get_run_levels(in);
  std::span<const RunLevel> rest = pairs;
  std::vector<Block> blocks;
  Spectrum spectrum{};
  for (size_t block = 0; block < dc_steps.size(); ++block) {
    spectrum[0] += dc_steps[block] * threshold;
    const std::vector<int> levels = expand_zero_runs(rest.first(pair_counts[block]), kDctArea - 1);
    rest = rest.subspan(pair_counts[block]);
    for (int i = 1; i < kDctArea; ++i) spectrum[kZigzag[i]] = levels[i - 1] * step_for(threshold);
    blocks.push_back(inverse_dct(spectrum));
  }
  return join_blocks(blocks, shape, kDctSize);
}

}  // namespace

const LossyMethod kThresholdDct{"dct-threshold",
                                "The 8x8 DCT coefficients above a threshold, as Huffman-coded runs and levels",
                                {"threshold", kDctThresholds},
                                encode_threshold,
                                decode_threshold};

}  // namespace zoe::textbook

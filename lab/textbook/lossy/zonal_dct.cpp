// Zonal sampling keeps the same coefficients in every block: those that vary most over the clip. Each has a fixed
// number of bits and its own Lloyd-Max quantiser. No positions are sent, but a flat block costs as much as a busy one.

#include "lab/textbook/lossy/dct.h"
#include "lab/textbook/lossy/lloyd_max.h"
#include "lab/textbook/lossy/method.h"

namespace zoe::textbook {
namespace {

constexpr std::array kZonalBudgets{12, 24, 40, 64, 96, 144};
constexpr int kMostCoefficientBits = 9;

/// For each place in the spectrum, its value in every block.
using Bands = std::array<std::vector<int>, kDctArea>;

double variance_of(const std::vector<int>& values) {
  const double mean = mean_of(values);
  double sum = 0;
  for (const int value : values) sum += (value - mean) * (value - mean);
  return sum / static_cast<double>(values.size());
}

/// Each bit goes to the coefficient with the largest error left, and cuts that error to a quarter.
std::array<int, kDctArea> allocate_bits(const Bands& bands, int budget) {
  std::array<double, kDctArea> errors{};
  std::ranges::transform(bands, errors.begin(), variance_of);
  std::array<int, kDctArea> bits{};
  for (; budget > 0; --budget) {
    const size_t worst = std::ranges::max_element(errors) - errors.begin();
    errors[worst] = ++bits[worst] < kMostCoefficientBits ? errors[worst] / 4 : -1;
  }
  return bits;
}

/// A coefficient outside the zone has no bits, and so a quantiser of one level: its mean.
void encode_zonal(const LumaClip& clip, int budget, BitWriter& out) {
  Bands bands;
  for (const Block& block : split_into_blocks(clip, kDctSize)) {
    const Spectrum spectrum = forward_dct(block);
    for (int place = 0; place < kDctArea; ++place) bands[place].push_back(rounded(spectrum[place]));
  }
  const std::array<int, kDctArea> bits = allocate_bits(bands, budget);
  for (int place = 0; place < kDctArea; ++place) {
    const Quantiser quantiser = lloyd_max(bands[place], bits[place]);
    out.put_number(bits[place]);
    put_quantiser(quantiser, out);
    for (const int value : bands[place]) quantiser.put(value, out);
  }
}

LumaClip decode_zonal(BitReader& in, const ClipShape& shape, int /*budget*/) {
  std::vector<Spectrum> spectra(block_grid(shape, kDctSize).samples());
  for (int place = 0; place < kDctArea; ++place) {
    const auto bits = static_cast<int>(in.get_number());
    const Quantiser quantiser = get_quantiser(in, bits);
    for (Spectrum& spectrum : spectra) spectrum[place] = quantiser.get(in);
  }
  std::vector<Block> blocks(spectra.size());
  std::ranges::transform(spectra, blocks.begin(), inverse_dct);
  return join_blocks(blocks, shape, kDctSize);
}

}  // namespace

const LossyMethod kZonalDct{"dct-zonal",
                            "The same 8x8 DCT coefficients in every block, with bits shared out by variance",
                            {"bits-a-block", kZonalBudgets},
                            encode_zonal,
                            decode_zonal};

}  // namespace zoe::textbook

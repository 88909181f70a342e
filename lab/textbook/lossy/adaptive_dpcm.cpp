// DPCM with switched quantisers. No one quantiser suits both flat areas and edges, so there are four, scaled copies of
// one. The encoder tries each on a short stretch of a line, and spends two bits to name the best.

#include "lab/textbook/lossy/blocks.h"
#include "lab/textbook/lossy/dpcm.h"
#include "lab/textbook/lossy/method.h"

namespace zoe::textbook {
namespace {

constexpr int kStretch = 16;
constexpr std::array kQuantiserScales{0.25, 0.5, 1.0, 2.0};
constexpr int kSwitchBits = bits_for(kQuantiserScales.size());

std::vector<Quantiser> scaled_copies(const Quantiser& quantiser) {
  std::vector<Quantiser> copies;
  for (const double scale : kQuantiserScales) {
    for (int& level : copies.emplace_back(quantiser).levels) level = rounded(level * scale);
  }
  return copies;
}

/// Decodes the stretch that `start` begins, with the errors that `error_at(position, prediction)` supplies.
template <class ErrorAt>
void rebuild_stretch(LumaClip& decoded, Position start, ErrorAt error_at) {
  for (Position at = start; at.x < std::min(start.x + kStretch, decoded.shape().width); ++at.x) {
    const int prediction = predict_dpcm(decoded, at);
    decoded.set(at, prediction + error_at(at, prediction));
  }
}

void encode_adaptive_dpcm(const LumaClip& clip, int bits, BitWriter& out) {
  const Quantiser base = design_dpcm_quantiser(clip, bits);
  put_quantiser(base, out);
  const std::vector<Quantiser> quantisers = scaled_copies(base);
  LumaClip decoded(clip.shape());
  in_scan_order(clip.shape(), [&](Position start) {
    if (start.x % kStretch != 0) return;
    std::array<int, kQuantiserScales.size()> squared_errors{};
    for (size_t trial = 0; trial < quantisers.size(); ++trial) {
      rebuild_stretch(decoded, start, [&](Position at, int prediction) {
        const int error = clip[at] - prediction;
        const int level = quantisers[trial].quantised(error);
        squared_errors[trial] += (error - level) * (error - level);
        return level;
      });
    }
    const size_t best = std::ranges::min_element(squared_errors) - squared_errors.begin();
    out.put(best, kSwitchBits);
    rebuild_stretch(decoded, start,
                    [&](Position at, int prediction) { return quantisers[best].put(clip[at] - prediction, out); });
  });
}

LumaClip decode_adaptive_dpcm(BitReader& in, const ClipShape& shape, int bits) {
  const std::vector<Quantiser> quantisers = scaled_copies(get_quantiser(in, bits));
  LumaClip clip(shape);
  in_scan_order(shape, [&](Position start) {
    if (start.x % kStretch != 0) return;
    const Quantiser& quantiser = quantisers[in.get(kSwitchBits)];
    rebuild_stretch(clip, start, [&](Position /*at*/, int /*prediction*/) { return quantiser.get(in); });
  });
  return clip;
}

}  // namespace

const LossyMethod kAdaptiveDpcm{"adaptive-dpcm",
                                "DPCM that switches among four quantisers every 16 samples",
                                {"bits", kDpcmBits},
                                encode_adaptive_dpcm,
                                decode_adaptive_dpcm};

}  // namespace zoe::textbook

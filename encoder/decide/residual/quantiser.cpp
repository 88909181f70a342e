#include "encoder/decide/residual/quantiser.h"

namespace zoe {
namespace {

/// Without rate-distortion quantisation, a magnitude is rounded up from this fraction of a step below the next level.
constexpr float kRounding = 0.25F;

Quantised quantise_with_dead_zone(const QuantiserRequest& request, const ContextSet& contexts, int last,
                                  std::vector<Level>& levels) {
  const Scan& scan = scan_of(request.transform.frequencies());
  const float step = 2 * request.step.half_step();
  float saved = 0;
  for (int rank = last; rank >= 0; --rank) {
    const int coefficient = request.coefficients[scan.offsets[rank]];
    const auto magnitude = static_cast<float>(std::abs(coefficient));
    const int level = std::min(static_cast<int>(magnitude / step + kRounding), kMaxLevel);
    if (level == 0) continue;
    levels.push_back({static_cast<uint16_t>(rank), static_cast<int16_t>(coefficient < 0 ? -2 * level : 2 * level)});
    const float reconstructed = static_cast<float>(level) * step;
    saved += reconstructed * (2 * magnitude - reconstructed);
  }
  if (levels.empty()) return {};
  BitCounter counter(contexts);
  Residual residual{.count = static_cast<uint16_t>(levels.size())};
  code_levels(counter, request.transform, request.chroma, false, residual, levels);
  return {static_cast<float>(counter.rate()) / kBit,
          saved / static_cast<float>(1 << 2 * request.transform.scale_bits())};
}

}  // namespace

Quantiser::Quantiser(const QuantiseKernels& kernels, ToolSet tools)
    : kernels_(kernels), optimises_(tools.has(Tool::kRdoq)), trellis_coded_(tools.has(Tool::kTrellisQuantiser)) {}

Quantised Quantiser::quantise(const QuantiserRequest& request, std::vector<Level>& levels) {
  levels.clear();
  const Size frequencies = request.transform.frequencies();
  const float least = request.step.half_step() * (optimises_ ? kLeastLastMagnitude : 2 * (1 - kRounding));
  const int last = kernels_.last_above(request.coefficients, scan_of(frequencies).ranks.data(), frequencies.area(),
                                       static_cast<int>(std::min(least, 32766.0F)));
  if (last < 0) return {};
  if (!optimises_) return quantise_with_dead_zone(request, rates_.contexts(), last, levels);
  return search_trellis(kernels_, rates_, request, trellis_coded_, last, traces_, levels);
}

}  // namespace zoe

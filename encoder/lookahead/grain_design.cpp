#include "encoder/lookahead/grain_design.h"

#include <algorithm>
#include <cmath>

namespace zoe {
namespace {

/// Below this variance a difference between frames is rounding and imperfect motion, and nobody's grain.
constexpr float kFaintest = 0.8F;
constexpr int kFramesPerUpdate = 16;

constexpr int kFrequencies = 9;
using Spectrum = std::array<std::array<double, kFrequencies>, kFrequencies>;

/// Of `eighths` of half a turn.
double cosine(int eighths) {
  constexpr std::array<double, kFrequencies> kCosines{1,        0.92388,  0.70711,  0.38268, 0,
                                                      -0.38268, -0.70711, -0.92388, -1};
  return kCosines[std::min(eighths % 16, 16 - eighths % 16)];
}

/// The Fourier transform, up to a factor its own inverse, of a 16x16 array that is the same in each quadrant.
template <class Quadrant>
Spectrum transform_of(const Quadrant& quadrant) {
  const auto copies = [](int index) { return index == 0 || index == kFrequencies - 1 ? 1 : 2; };
  Spectrum result{};
  for (int v = 0; v < kFrequencies; ++v) {
    for (int u = 0; u < kFrequencies; ++u) {
      for (int y = 0; y < std::ssize(quadrant); ++y) {
        for (int x = 0; x < std::ssize(quadrant); ++x)
          result[v][u] += copies(x) * copies(y) * cosine(u * x) * cosine(v * y) * quadrant[y][x];
      }
    }
  }
  return result;
}

Grain::Shape white_shape() {
  Grain::Shape shape{};
  shape[0][0] = Grain::kUnitWeight - 1;
  return shape;
}

/// The filter whose response is the root of the noise's spectrum, and which leaves the variance as it is.
Grain::Shape shape_for(const NoiseEstimate::Correlations& correlations) {
  if (correlations[0][0] <= 0) return white_shape();
  Spectrum response = transform_of(correlations);
  for (auto& line : response) {
    for (double& power : line) power = std::sqrt(std::max(power, 0.0));
  }
  const Spectrum weights = transform_of(response);
  double energy = 0;
  for (int y = -Grain::kReach; y <= Grain::kReach; ++y) {
    for (int x = -Grain::kReach; x <= Grain::kReach; ++x)
      energy += weights[std::abs(y)][std::abs(x)] * weights[std::abs(y)][std::abs(x)];
  }
  Grain::Shape shape{};
  for (int y = 0; y <= Grain::kReach; ++y) {
    for (int x = 0; x <= Grain::kReach; ++x)
      shape[y][x] =
          static_cast<int8_t>(std::min(std::lround(Grain::kUnitWeight * weights[y][x] / std::sqrt(energy)), 127L));
  }
  return shape;
}

uint8_t strength_of(float variance) {
  return static_cast<uint8_t>(std::min(std::lround(Grain::kUnitStrength * std::sqrt(variance)), 255L));
}

/// Grain like the noise or, with a `strength` in quarters of a level, of its kind and that strong.
Grain design_grain(const NoiseEstimate& noise, std::optional<int> strength) {
  float mean = 0;
  for (const float variance : noise.luma_variances) mean += variance / Grain::kBands;
  const float wanted = strength ? static_cast<float>(*strength * *strength) / 16 : mean;
  Grain grain;
  if (mean < kFaintest) {
    if (!strength) return grain;
    grain.luma_strengths.fill(strength_of(wanted));
    grain.shapes.fill(white_shape());
    return grain;
  }
  const auto scaled = [&](float variance) { return strength_of(variance * wanted / mean); };
  std::ranges::transform(noise.luma_variances, grain.luma_strengths.begin(), scaled);
  std::ranges::transform(noise.chroma_variances, grain.chroma_strengths.begin(), scaled);
  std::ranges::transform(noise.correlations, grain.shapes.begin(), shape_for);
  return grain;
}

}  // namespace

std::optional<Grain> grain_to_send(const EncoderConfiguration& configuration, const PreparedFrame& prepared) {
  const FrameHeader& header = prepared.frame.header();
  if (header.type == FrameType::kB) return std::nullopt;
  // In low delay the first frame of a scene has no neighbour to be compared with, so the second makes up for it.
  const bool is_due = header.is_entry() || header.display_index % kFramesPerUpdate < header.gap ||
                      prepared.frame.reference(0).header.type == FrameType::kI;
  if (!is_due) return std::nullopt;
  Grain grain = design_grain(prepared.noise ? *prepared.noise : NoiseEstimate{}, configuration.settings.grain_strength);
  grain.seed = static_cast<uint16_t>(header.display_index + configuration.settings.chunk.first_frame);
  return grain;
}

}  // namespace zoe

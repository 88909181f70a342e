#include "encoder/lookahead/forecast.h"

#include <bit>

#include "common/portable_math.h"

namespace zoe {
namespace {

/// A block's error as the transform sees it: noise spreads over all coefficients, and an edge fills a few large ones.
struct Spectrum {
  float density;  ///< Falls from about 0.4 for noise.
  float power;    ///< In proportion to the square of a typical large coefficient.
};

Spectrum spectrum_of(const PredictionError& error) {
  constexpr float kLeastEvenness = 1.0F / 32;
  const float squared_satd = error.satd * error.satd;
  const float evenness = std::clamp(squared_satd / (4 * error.energy + 0.01F), kLeastEvenness, 1.0F);
  const float density = evenness * evenness;
  return {density, squared_satd / density};
}

// These take a block's power over the square of its quantiser's step. The bulk of the coefficients costs nothing until
// the step nears it, while a few outliers and the modes always cost a little. The four constants are a least-squares
// fit to the sizes of 10,000 frames at quantisers from 2 to 46.
constexpr double bulk_bits(double ratio) { return 520 * portable_log2(1 + 0.168 * ratio * ratio); }
constexpr double outlier_bits(double ratio) { return 6.1 * portable_log2(1 + 11.5 * ratio); }

/// The logarithm of the square of the step.
constexpr double log_squared_step(double qp) { return (qp - 4) / 3; }

/// Counts blocks by their power, so that a whole curve costs no more than one point of it.
class PowerHistogram {
 public:
  void add(const PredictionError& error, float importance) {
    const Spectrum spectrum = spectrum_of(error);
    // A float's exponent and the top of its mantissa are its logarithm, near enough.
    const int bin = (std::bit_cast<int32_t>(spectrum.power * importance) >> (23 - kBinBits)) -
                    (127 + kLowestOctave) * kBinsPerOctave;
    if (bin < 0) return;
    Bin& counts = bins_[std::min(bin, kBins - 1)];
    counts.density += spectrum.density;
    counts.blocks += 1;
  }

  /// `leaf_offset`, a multiple of the curve's spacing, leads from the base quantiser to that of an importance of 1.
  SizeCurve curve(int leaf_offset) const {
    static const Costs costs = tabulate();
    SizeCurve curve;
    for (int bin = 0; bin < kBins; ++bin) {
      if (bins_[bin].blocks == 0) continue;
      for (int knot = 0; knot < SizeCurve::kKnots; ++knot) {
        const int entry = bin - (knot + leaf_offset / SizeCurve::kSpacing) * kBinsPerOctave + kBelowFirstBin;
        if (entry < 0) break;
        curve[knot] += bins_[bin].density * costs[entry].bulk + bins_[bin].blocks * costs[entry].outliers;
      }
    }
    return curve;
  }

 private:
  static constexpr int kBinBits = 1;
  static constexpr int kBinsPerOctave = 1 << kBinBits;
  static constexpr int kLowestOctave = -6;
  static constexpr int kBins = 36 * kBinsPerOctave;
  static constexpr int kBelowFirstBin = 16 * kBinsPerOctave;

  struct Bin {
    float density = 0;
    float blocks = 0;
  };
  struct Cost {
    double bulk;
    double outliers;
  };
  using Costs = std::array<Cost, kBelowFirstBin + kBins>;

  /// At the curve's first knot. Each further knot shifts the table by an octave.
  static Costs tabulate() {
    Costs costs{};
    for (int entry = 0; entry < std::ssize(costs); ++entry) {
      const double log_power = kLowestOctave + (entry - kBelowFirstBin + 0.5) / kBinsPerOctave;
      const double ratio = portable_exp2(log_power - log_squared_step(SizeCurve::kFirstQp));
      costs[entry] = {std::max(bulk_bits(ratio), 0.0), outlier_bits(ratio)};
    }
    return costs;
  }

  std::array<Bin, kBins> bins_{};
};

}  // namespace

FrameForecast forecast_sizes(const EncoderConfiguration& configuration, const FrameAnalysis& analysis,
                             const ImportanceMap& importance) {
  const BlockMap<BlockCosts>& costs = analysis.costs();
  const float assumed = configuration.uses(Tool::kAdaptiveQp) ? assumed_importance(analysis.header()) : 1;
  PowerHistogram novel;
  PowerHistogram inherited;
  double importance_sum = 0;
  for (int row = 0; row < costs.rows(); ++row) {
    for (int column = 0; column < costs.columns(); ++column) {
      const BlockCosts& block = costs.at(column, row);
      const float weight = importance.empty() ? assumed : importance.at(column, row);
      importance_sum += weight;
      novel.add(block.least(), weight);
      if (block.is_predicted()) inherited.add(block.intra, weight);
    }
  }
  const auto leaf_offset = static_cast<int>(configuration.leaf_qp(0));
  constexpr double kKeyFrameSurplus = 1.15;
  const double surplus = analysis.searched() == 0 ? kKeyFrameSurplus : 1;
  return {.qp_offset = leaf_offset - 3 * portable_log2(importance_sum / (costs.rows() * costs.columns())),
          .novel = novel.curve(leaf_offset) * surplus,
          .inherited = inherited.curve(leaf_offset)};
}

double block_bits(const PredictionError& error, double qp) {
  const Spectrum spectrum = spectrum_of(error);
  const double ratio = spectrum.power * portable_exp2(-log_squared_step(qp));
  return std::max(spectrum.density * bulk_bits(ratio) + outlier_bits(ratio), 0.0);
}

}  // namespace zoe

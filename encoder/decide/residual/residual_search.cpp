#include "encoder/decide/residual/residual_search.h"

#include "common/residual/lossless.h"
#include "common/syntax/block_syntax.h"
#include "common/syntax/lossless_syntax.h"

namespace zoe {

template <class Pixel>
ResidualSearch<Pixel>::ResidualSearch(const SearchContext<Pixel>& context, const Target& target,
                                      ResidualWorkspace& workspace, const BlockRect& luma_rect, int plane, bool intra,
                                      PlaneView<const Pixel> prediction, int coded_context)
    : context_(context),
      workspace_(workspace),
      kind_(context.frame, plane, intra, context.rect_in(plane, luma_rect).size()),
      qp_(target.qp),
      error_weight_(target.error_weights[plane]),
      coded_context_(coded_context) {
  const uint32_t error = context.kernels.distortion.subtract(context.original(plane, luma_rect), prediction,
                                                             kind_.size(), difference_.data());
  error_cost_ = static_cast<float>(error) * error_weight_ / (1 << 2 * kExtraBits<Pixel>);
  // More than any block's levels can cost.
  constexpr float kForbidden = 1e7;
  if (context.frame.sequence().lossless && error > 0) error_cost_ = kForbidden;
}

template <class Pixel>
void ResidualSearch<Pixel>::code(CodedResidual& result) {
  result.cost = error_cost_ + context_.flag_bits(coded_context_, false);
  result.transform = 0;
  result.levels.clear();
  // A level costs several bits, and no one coefficient holds more than a part of the error.
  constexpr float kLeastBits = 8;
  constexpr float kLeastBitsPerSample = 0.01F;
  if (error_cost_ <= kLeastBits + kLeastBitsPerSample * static_cast<float>(kind_.size().area())) return;
  if (context_.frame.sequence().lossless) {
    code_losslessly(result);
    return;
  }
  for (int choice = 0; choice < likely_choices(); ++choice) try_choice(choice, result);
}

template <class Pixel>
int ResidualSearch<Pixel>::likely_choices() const {
  return kind_.may_skip_transform() && context_.is_drawn ? 2 : 1;
}

template <class Pixel>
void ResidualSearch<Pixel>::try_other_transforms(CodedResidual& result) {
  if (result.levels.empty() || context_.frame.sequence().lossless) return;
  for (int choice = likely_choices(); choice < kind_.choices(); ++choice) try_choice(choice, result);
}

template <class Pixel>
float ResidualSearch<Pixel>::flag_bits(int choice) const {
  return context_.bits([&](auto& coder) {
    coder.flag(coded_context_, true);
    code_transform_choice(coder, kind_, choice);
  });
}

template <class Pixel>
void ResidualSearch<Pixel>::try_choice(int choice, CodedResidual& result) {
  const Transform transform = kind_.transform(choice);
  context_.kernels.transform.forward(difference_.data(), transform, coefficients_.data());
  const QuantiserRequest request{coefficients_.data(), transform, kind_.is_chroma(), kind_.step(qp_), error_weight_};
  std::vector<Level>& levels = workspace_.levels;
  const Quantised quantised =
      kind_.is_weighted() ? quantise_weighted(request, levels) : workspace_.quantiser.quantise(request, levels);
  if (levels.empty()) return;
  const float cost = error_cost_ - quantised.error_saved * error_weight_ + quantised.bits + flag_bits(choice);
  if (cost >= result.cost) return;
  result.cost = cost;
  result.level_bits = quantised.bits;
  result.transform = static_cast<uint8_t>(choice);
  std::swap(result.levels, levels);
}

// The quantiser sees the coefficients divided by their weights, but what they save is counted as it is.
template <class Pixel>
Quantised ResidualSearch<Pixel>::quantise_weighted(const QuantiserRequest& request, std::vector<Level>& levels) {
  const Size frequencies = request.transform.frequencies();
  const Scan& scan = scan_of(frequencies);
  alignas(64) std::array<int16_t, kMaxCoefficients + 32> divided;
  for (int rank = 0; rank < frequencies.area(); ++rank) {
    divided[scan.offsets[rank]] = static_cast<int16_t>(coefficients_[scan.offsets[rank]] * kFlatWeight /
                                                       frequency_weight(scan.points[rank], kind_.size()));
  }
  QuantiserRequest weighted = request;
  weighted.coefficients = divided.data();
  const float bits = workspace_.quantiser.quantise(weighted, levels).bits;
  float saved = 0;
  for (const Level level : levels) {
    const int value =
        request.step.dequantise(level.value) * frequency_weight(scan.points[level.rank], kind_.size()) / kFlatWeight;
    saved += static_cast<float>(value) * static_cast<float>(2 * coefficients_[scan.offsets[level.rank]] - value);
  }
  return {bits, saved / static_cast<float>(1 << 2 * request.transform.scale_bits())};
}

template <class Pixel>
void ResidualSearch<Pixel>::code_losslessly(CodedResidual& result) {
  const Size size = kind_.size();
  int least = std::numeric_limits<int>::max();
  for (int choice = 0; choice < kind_.choices(); ++choice) {
    decorrelate(difference_.data(), size, kSamplePredictors[choice], coefficients_.data());
    int sum = 0;
    for (int i = 0; i < size.area(); ++i) sum += std::abs(coefficients_[i]);
    if (sum >= least) continue;
    least = sum;
    result.transform = static_cast<uint8_t>(choice);
  }
  decorrelate(difference_.data(), size, kSamplePredictors[result.transform], coefficients_.data());
  for (int i = 0; i < size.area(); ++i) {
    if (coefficients_[i] != 0) result.levels.push_back({static_cast<uint16_t>(i), coefficients_[i]});
  }
  Residual residual{.count = static_cast<uint16_t>(result.levels.size())};
  result.level_bits = context_.bits(
      [&](auto& coder) { code_lossless_levels(coder, size, kind_.is_chroma(), residual, result.levels); });
  result.cost = result.level_bits + flag_bits(result.transform);
}

template class ResidualSearch<uint8_t>;
template class ResidualSearch<uint16_t>;

}  // namespace zoe

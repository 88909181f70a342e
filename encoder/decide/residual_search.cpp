#include "encoder/decide/residual_search.h"

#include "common/knob.h"
#include "common/syntax/block_syntax.h"

namespace zoe {

template <class Pixel>
ResidualSearch<Pixel>::ResidualSearch(const SearchContext<Pixel>& context, const Target& target, const BlockRect& luma_rect, int plane,
                                      bool intra, PlaneView<const Pixel> prediction, int coded_context)
    : context_(context), target_(target), size_(context.rect_in(plane, luma_rect).size()), plane_(plane), intra_(intra), coded_context_(coded_context) {
  const uint32_t error = context.kernels.distortion.subtract(context.original(plane, luma_rect), prediction, size_, difference_.data());
  error_cost_ = static_cast<float>(error) * target.error_weights[plane] / (1 << 2 * kExtraBits<Pixel>);
}

template <class Pixel>
Transform ResidualSearch<Pixel>::transform_of(int choice) const {
  return plane_ == 0 ? luma_transform(context_.frame.sequence().tools, intra_, size_, choice) : Transform{size_};
}

template <class Pixel>
void ResidualSearch<Pixel>::quantise(int choice, CodedResidual& result) {
  const Transform transform = transform_of(choice);
  context_.kernels.transform.forward(difference_.data(), transform, coefficients_.data());
  const float weight = target_.error_weights[plane_];
  const Quantised quantised = context_.quantiser.quantise(
      {coefficients_.data(), transform, plane_ > 0, context_.frame.plane_qp(target_.qp, plane_), weight}, result.levels);
  result.transform = static_cast<uint8_t>(choice);
  result.level_bits = quantised.bits;
  result.cost = kNoCost;
  if (result.levels.empty()) return;
  result.cost = error_cost_ - quantised.error_saved * weight + quantised.bits + context_.flag_bits(coded_context_, true);
  if (plane_ > 0) return;
  result.cost += context_.bits([&](auto& coder) { code_transform_choice(coder, context_.frame.sequence().tools, intra_, size_, choice); });
}

template <class Pixel>
void ResidualSearch<Pixel>::code(CodedResidual& result) {
  result.cost = kNoCost;
  // A level costs several bits, and no one coefficient holds more than a part of the error.
  if (error_cost_ > KNOB(zero_bits, 8) + KNOB(zero_area, 0.01) * static_cast<float>(size_.area())) quantise(0, result);
  const float uncoded_cost = error_cost_ + context_.flag_bits(coded_context_, false);
  if (uncoded_cost > result.cost) return;
  result.cost = uncoded_cost;
  result.transform = 0;
  result.levels.clear();
}

template <class Pixel>
void ResidualSearch<Pixel>::try_other_transforms(CodedResidual& result, CodedResidual& spare) {
  if (result.levels.empty()) return;
  for (int choice = 1; choice < transform_choices(context_.frame.sequence().tools, intra_, size_); ++choice) {
    quantise(choice, spare);
    if (spare.cost < result.cost) std::swap(result, spare);
  }
}

template <class Pixel>
void apply_residual(const SearchContext<Pixel>& context, const Target& target, Size size, int plane, bool intra, const CodedResidual& residual,
                    PlaneView<Pixel> block) {
  if (residual.levels.empty()) return;
  const Frame& frame = context.frame;
  const Transform transform = plane == 0 ? luma_transform(frame.sequence().tools, intra, size, residual.transform) : Transform{size};
  add_residual(context.kernels, residual.levels, transform, QuantiserStep(frame.plane_qp(target.qp, plane), frame.uses(Tool::kTrellisQuantiser), transform), block);
}

template class ResidualSearch<uint8_t>;
template class ResidualSearch<uint16_t>;
template void apply_residual(const SearchContext<uint8_t>&, const Target&, Size, int, bool, const CodedResidual&, PlaneView<uint8_t>);
template void apply_residual(const SearchContext<uint16_t>&, const Target&, Size, int, bool, const CodedResidual&, PlaneView<uint16_t>);

}  // namespace zoe

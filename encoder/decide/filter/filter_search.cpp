#include "encoder/decide/filter/filter_search.h"

#include "common/block_ops.h"
#include "encoder/decide/filter/filter_design.h"
#include "encoder/decide/filter/squared_error.h"

namespace zoe {
namespace {

/// A coarser quantiser leaves larger errors, which must pass the limit.
int limit_index_for(double qp) { return std::clamp(static_cast<int>(2 + qp * 0.12), 0, WienerFilter::kLimits - 1); }

template <class Operation>
void combine_into(FilterMeasurements& total, const FilterMeasurements& other, Operation operation) {
  for (size_t c = 0; c < total.size(); ++c) {
    for (int i = 0; i < wiener::kTaps; ++i) {
      for (int j = i; j <= wiener::kTaps; ++j) total[c][i][j] = operation(total[c][i][j], other[c][i][j]);
    }
  }
}

}  // namespace

FilterMeasurements mean_of(const FilterMeasurements& first, const FilterMeasurements& second) {
  FilterMeasurements mean = first;
  combine_into(mean, second, [](int64_t a, int64_t b) { return (a + b) / 2; });
  return mean;
}

template <class Pixel>
FilterSearch<Pixel>::FilterSearch(const EncoderConfiguration& configuration, Frame& frame, const Picture& source,
                                  const QuantiserMap& quantiser_map, double nominal_qp)
    : kernels_(kernels_for<Pixel>(configuration.settings.cpu)),
      frame_(frame),
      source_(source),
      quantiser_map_(quantiser_map),
      // A small picture needs all its samples.
      sampling_(std::clamp(frame.tree().columns() * frame.tree().rows() / 40, 1, configuration.effort.filter_sampling)),
      limit_index_(limit_index_for(nominal_qp)),
      seams_(frame),
      rows_(frame.tree().rows()) {}

template <class Pixel>
void FilterSearch<Pixel>::measure_row(int row, WienerStripe<Pixel>& stripe) {
  const Geometry& geometry = frame_.geometry();
  const int limit = WienerFilter{.limit_index = static_cast<uint8_t>(limit_index_)}.limit();
  for (int plane = 0; plane < geometry.planes(); ++plane) stripe.load(frame_, seams_, row, plane);
  for (int column = row % sampling_; column < frame_.tree().columns(); column += sampling_) {
    const BlockRect rect = frame_.tree().clip(frame_.tree().superblock(column, row).rect);
    wiener::CellLabels labels{};
    kernels_.wiener.classify(stripe.input(rect, 0, limit), labels);
    kernels_.wiener.correlate_luma(stripe.input(rect, 0, limit), labels, source_.plane<Pixel>(0).at(rect),
                                   rows_[row].data());
    for (int plane = 1; plane < geometry.planes(); ++plane) {
      kernels_.wiener.correlate_chroma(stripe.input(rect, plane, limit),
                                       source_.plane<Pixel>(plane).at(plane_rect(rect, geometry, plane)),
                                       rows_[row][wiener::kClasses + plane - 1]);
    }
  }
}

template <class Pixel>
FilterMeasurements FilterSearch<Pixel>::measurements() const {
  FilterMeasurements total{};
  for (const FilterMeasurements& row : rows_) combine_into(total, row, std::plus{});
  return total;
}

template <class Pixel>
void FilterSearch<Pixel>::design(const FilterMeasurements& measurements, const ContextSet& contexts) {
  const double weight =
      quantiser_map_.frame_error_weight() * static_cast<float>(sampling_) / (1 << 2 * kExtraBits<Pixel>);
  WienerFilters& filters = frame_.filters();
  for (int plane = 0; plane < frame_.geometry().planes(); ++plane) {
    const auto classes = plane == 0 ? std::span(measurements).first(wiener::kClasses)
                                    : std::span(measurements).subspan(wiener::kClasses + plane - 1, 1);
    design_filter(frame_, plane, classes, limit_index_, weight * quantiser_map_.plane_weight(plane), contexts, filters);
  }
  if (filters.any_on()) filterer_.emplace(kernels_, filters);
}

template <class Pixel>
void FilterSearch<Pixel>::apply_row(int row, WienerStripe<Pixel>& stripe) {
  if (!filterer_) return;
  const Geometry& geometry = frame_.geometry();
  alignas(64) std::array<Pixel, kSuperblockArea + 32> samples;
  const PlaneView<Pixel> filtered{samples.data(), kSuperblockSize};
  for (int plane = 0; plane < geometry.planes(); ++plane) {
    const bool is_on = frame_.filters().is_on(plane);
    if (is_on || plane == 0) stripe.load(frame_, seams_, row, plane);
    bool previous = true;
    for (int column = 0; is_on && column < frame_.tree().columns(); ++column) {
      if (frame_.refresh().is_on_front(column, row)) continue;
      const BlockRect luma_rect = frame_.tree().clip(frame_.tree().superblock(column, row).rect);
      const BlockRect rect = plane_rect(luma_rect, geometry, plane);
      const PlaneView<Pixel> output = frame_.picture().template plane<Pixel>(plane).at(rect);
      const PlaneView<const Pixel> original = source_.plane<Pixel>(plane).at(rect);
      filterer_->filter(stripe, luma_rect, plane, filtered);
      const int64_t saved = squared_error<Pixel>(kernels_, original, output, rect.size()) -
                            squared_error<Pixel>(kernels_, original, filtered, rect.size());
      // A flag that differs from its neighbour's costs about a bit more.
      const float saved_bits =
          static_cast<float>(saved) * quantiser_map_.error_weight(luma_rect) / (1 << 2 * kExtraBits<Pixel>);
      previous = frame_.superblock(column, row).filtered[plane] = saved_bits > (previous ? -1.0F : 1.0F);
      if (previous) copy_block(filtered, output, rect.size());
    }
  }
}

template class FilterSearch<uint8_t>;
template class FilterSearch<uint16_t>;

}  // namespace zoe

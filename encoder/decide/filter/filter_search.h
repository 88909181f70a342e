#pragma once

#include <optional>
#include <vector>

#include "common/filter/wiener_filter.h"
#include "encoder/rate/quantiser_map.h"
#include "encoder/setup/configuration.h"

namespace zoe {

/// What a filter is fitted to: for each of luma's classes, then for Cb and Cr.
using FilterMeasurements = std::array<wiener::Correlations, wiener::kClasses + 2>;

FilterMeasurements mean_of(const FilterMeasurements& first, const FilterMeasurements& second);

/// Fits the adaptive loop filter to a frame, and applies it where it helps. Rows of one step may run at the same time.
template <class Pixel>
class FilterSearch {
 public:
  FilterSearch(const EncoderConfiguration& configuration, Frame& frame, const Picture& source,
               const QuantiserMap& quantiser_map, double nominal_qp);

  Seams<Pixel>& seams() { return seams_; }

  void measure_row(int row, WienerStripe<Pixel>& stripe);
  /// Of all rows.
  FilterMeasurements measurements() const;
  /// The measurements may be those of an earlier frame. `contexts` price the filters.
  void design(const FilterMeasurements& measurements, const ContextSet& contexts);
  void apply_row(int row, WienerStripe<Pixel>& stripe);

 private:
  const Kernels<Pixel>& kernels_;
  Frame& frame_;
  const Picture& source_;
  const QuantiserMap& quantiser_map_;
  int sampling_;
  int limit_index_;
  Seams<Pixel> seams_;
  std::vector<FilterMeasurements> rows_;
  std::optional<WienerFilterer<Pixel>> filterer_;
};

}  // namespace zoe

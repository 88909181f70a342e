#pragma once

#include <optional>
#include <vector>

#include "common/filter/wiener_filter.h"
#include "encoder/rate/quantiser_map.h"
#include "encoder/setup/configuration.h"

namespace zoe {

/// Fits the adaptive loop filter to a frame, and applies it where it helps. Rows of one step may run at the same time.
template <class Pixel>
class FilterSearch {
 public:
  FilterSearch(const EncoderConfiguration& configuration, Frame& frame, const Picture& source,
               const QuantiserMap& quantiser_map, double nominal_qp);

  Seams<Pixel>& seams() { return seams_; }

  void measure_row(int row, WienerStripe<Pixel>& stripe);
  void design();
  void apply_row(int row, WienerStripe<Pixel>& stripe);

 private:
  /// Luma's classes, then Cb and Cr.
  using Measurements = std::array<wiener::Correlations, wiener::kClasses + 2>;

  const Kernels<Pixel>& kernels_;
  Frame& frame_;
  const Picture& source_;
  const QuantiserMap& quantiser_map_;
  int sampling_;
  int limit_index_;
  Seams<Pixel> seams_;
  std::vector<Measurements> rows_;
  std::optional<WienerFilterer<Pixel>> filterer_;
};

}  // namespace zoe

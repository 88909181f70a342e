#pragma once

#include <deque>
#include <vector>

#include "common/scheduler.h"
#include "encoder/lookahead/importance.h"
#include "encoder/lookahead/noise_estimate.h"
#include "encoder/search/motion_field.h"
#include "encoder/setup/configuration.h"

namespace zoe {

/// Averages a frame with its neighbours along the motion. What is left is what they share, which is what a reference
/// should hold; the frame's own noise would cost bits and predict nothing.
class TemporalFilter {
 public:
  TemporalFilter(const EncoderConfiguration& configuration, SourcePointer source,
                 const std::vector<SourcePointer>& neighbours, int level, const ImportanceMap& importance);

  /// `qp` and the importance are read once the job `qp_is_known` is done. They and the filter must outlive the job that
  /// is returned.
  Job submit(Scheduler& scheduler, int64_t order, SourceFactory& factory, const Job& qp_is_known, const double& qp);

  const Picture& output() const { return *output_; }
  /// Filled by the job.
  std::shared_ptr<const NoiseEstimate> noise() const { return noise_; }

 private:
  float strength_at(int column, int row) const;
  void filter_band(int band, double qp);
  template <class Pixel>
  void filter_block(int column, int row, float step);

  const EncoderConfiguration& configuration_;
  SourcePointer source_;
  std::deque<FieldSearch> searches_;
  std::vector<int> distances_;
  const ImportanceMap& importance_;
  float strength_;
  std::shared_ptr<NoiseEstimate> noise_ = std::make_shared<NoiseEstimate>();
  std::shared_ptr<Picture> output_;
};

}  // namespace zoe

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "encoder/rate/account.h"
#include "encoder/rate/frame_plan.h"

namespace zoe {

/// Watches the frames that rate control accepts, and tells the user where and why the stream falls short.
class RateReport {
 public:
  explicit RateReport(const RateTarget& target) : target_(target) {}

  /// `steady_qp` is what the frame was meant to get, before the buffer had its say.
  void add(const Account& before, const FrameForecast& frame, double steady_qp, const FrameOutcome& outcome);

  std::vector<std::string> warnings() const;

 private:
  /// About a second of the stream.
  struct Moment {
    int64_t first_frame = 0;
    double start = 0;
    double bits = 0;    ///< Those that depended on the quantiser.
    double qp_sum = 0;  ///< Weighted by them.
  };

  std::optional<std::string> missed_rate() const;
  std::string cause_of_miss(bool is_over) const;
  std::optional<std::string> starved_stretches() const;

  RateTarget target_;
  int64_t frames_ = 0;
  double seconds_ = 0;
  double bits_ = 0;
  SizeCurve hindsight_;  ///< As if there had been no buffer.
  bool has_been_finest_ = false;
  bool has_been_coarsest_ = false;
  double seconds_held_back_ = 0;  ///< By the buffer.
  int64_t overruns_ = 0;
  std::vector<Moment> moments_;
};

}  // namespace zoe

#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "encoder/lookahead/weigher.h"
#include "encoder/rate/account.h"
#include "encoder/rate/frame_plan.h"
#include "encoder/rate/rate_report.h"
#include "encoder/rate/survey.h"

namespace zoe {

/// Chooses each frame's base quantiser, to meet a bitrate (ABR, in one pass or two) and to keep a decoder's buffer
/// from running dry.
///
/// Frames are planned and reviewed in coding order, and many may be under way in between. A plan never looks at the
/// sizes of the last few frames, even if they are known, so it is the same however far their coding has got.
class RateControl {
 public:
  /// The survey may be empty.
  RateControl(const RateTarget& target, std::shared_ptr<const Survey> survey);

  /// Whether enough of the frames before the next have been accepted.
  bool can_plan() const { return accounts_.size() > first_unheard(); }
  /// Plans the next frame, which is at `place` in the forecast.
  FramePlan plan(std::shared_ptr<const Forecast> forecast, size_t place);

  /// Takes what came of the oldest frame under way, and accepts it or gives a plan to code it again by. In that case
  /// the plans of all later frames are void.
  std::optional<FramePlan> review(const FrameOutcome& outcome);

  /// One line for each way in which the accepted frames fall short.
  std::vector<std::string> warnings() const { return report_.warnings(); }

 private:
  struct Entry {
    std::shared_ptr<const Forecast> forecast;
    size_t place = 0;
    FramePlan plan{};
    double steady_qp = 0;
    double tolerance = 0;  ///< The next plan may do without the sizes of frames that are expected to add up to this.
    int retries = 0;
    std::optional<double> too_fine{};  ///< What its tries so far have shown.
    std::optional<double> too_coarse{};

    const FrameForecast& frame() const { return forecast->frames[place]; }
  };

  size_t first_unheard() const;
  void choose(const Account& account, const Prospect& prospect, Entry& entry) const;
  /// The oldest entry under way, planned again now that its size is known.
  Entry in_hindsight(Entry entry, const FrameOutcome& outcome) const;
  std::optional<Entry> retry_for_buffer(const Entry& entry, const FrameOutcome& outcome) const;
  std::optional<Entry> retry_for_bitrate(const Entry& entry, const FrameOutcome& outcome) const;
  void accept(const Entry& entry, const FrameOutcome& outcome);

  RateTarget target_;
  std::shared_ptr<const Survey> survey_;
  std::deque<Entry> entries_;     ///< The last accepted frames, and then those under way.
  std::deque<Account> accounts_;  ///< Before each of the accepted entries, and after the last of them.
  RateReport report_;
};

/// Rate control's choices if every forecast came true. The lookahead, which cannot wait for the real ones, goes by it.
QpGuess qp_guess(const RateTarget& target, std::shared_ptr<const Survey> survey);

}  // namespace zoe

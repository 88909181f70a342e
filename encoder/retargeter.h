#pragma once

#include <functional>
#include <map>
#include <memory>

#include "encoder/lookahead/lookahead.h"
#include "encoder/lookahead/preview.h"
#include "encoder/rehearsal.h"

namespace zoe {

/// One round of moving the references' targets towards the wishes of their heirs; see wishes.h. The last I or P frame
/// has heirs in the next group, so a round holds one group back.
class Retargeter {
 public:
  using Frames = Lookahead::Frames;

  /// Without a rehearsal, it goes by the lookahead's analysis. `pictures` must outlive the jobs.
  Retargeter(const EncoderConfiguration& configuration, Scheduler& scheduler, Pool<Picture>& pictures,
             std::unique_ptr<Rehearsal> rehearsal);

  /// Each takes and gives whole groups, in coding order.
  Frames add(const Frames& frames);
  Frames finish();

  int held() const { return static_cast<int>(held_.size()); }

 private:
  /// A frame, and what is known of its heirs so far.
  struct Member {
    std::shared_ptr<PreparedFrame> frame;
    std::shared_ptr<const Preview> preview;  ///< Null if it takes no part.
    std::vector<Heir> heirs{};
    std::vector<Job> before{};  ///< The jobs that make those claims, and that read its target.
  };

  /// Wishes, and the job that guards them.
  struct Gathered {
    std::shared_ptr<Claims> claims;
    Job job;
    bool has_wishes = false;
  };

  void take_group(const Frames& group);
  std::unique_ptr<Preview> preview_of(const std::shared_ptr<PreparedFrame>& frame);
  Member& reference_of(const PreparedFrame& frame, int reference);
  Gathered submit_gathering(const Member& member);
  Job submit_claims(const Member& member, const Gathered& gathered, const Job& after);
  std::pair<std::shared_ptr<Aim>, Job> submit_aim(const Member& member, const Gathered& gathered);
  void submit_adoption(const Member& member, const std::shared_ptr<Aim>& aim, const Job& after);
  void settle_anchor(int64_t display_index);
  Job submit_bands(const Member& member, const std::vector<Job>& after, std::function<void(int band)> work);

  const EncoderConfiguration& configuration_;
  Scheduler& scheduler_;
  Pool<Picture>& pictures_;
  std::unique_ptr<Rehearsal> rehearsal_;
  std::map<int64_t, Member> members_;  ///< By display index: the last anchor and, for a moment, the group after it.
  Frames held_;
};

}  // namespace zoe

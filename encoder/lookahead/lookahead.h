#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "encoder/lookahead/gop_planner.h"
#include "encoder/lookahead/weigher.h"

namespace zoe {

/// Holds frames back until it has seen enough of what follows to plan them, and starts the jobs that prepare them.
/// What it decides depends on the pictures alone, never on how far the jobs have got.
class Lookahead {
 public:
  using Frames = std::vector<std::shared_ptr<PreparedFrame>>;

  Lookahead(const EncoderConfiguration& configuration, Scheduler& scheduler, QpGuess guess);

  std::shared_ptr<Picture> blank_picture() { return factory_.blank_picture(); }
  Pool<Picture>& pictures() { return factory_.pictures(); }

  /// Each gives the frames that can now be encoded, in coding order.
  Frames add(std::shared_ptr<Picture> picture, double seconds);
  Frames finish();

  int longest_group() const { return planner_.longest_group(); }
  /// The most frames that are held back at once.
  int depth() const;
  /// The same while another group is being gathered.
  int most_held() const { return depth() + planner_.longest_group(); }

 private:
  SourcePointer source_at(int64_t index) const { return sources_[index - sources_.front()->display_index]; }
  std::vector<SourcePointer> sources_between(int64_t first, int64_t end) const;
  void plan_next_frame();
  void analyse(const std::vector<FrameGroup>& groups);
  void describe(const SourceFrame& source, const std::vector<SourcePointer>& references, FrameHeader& header) const;
  void release_group(Frames& released);
  void submit_weighing(size_t count);
  void share_noise(PreparedFrame& prepared);
  bool gains_from_filtering(const Frame& frame) const;
  void submit_temporal_filter(PreparedFrame& prepared);

  const EncoderConfiguration& configuration_;
  Scheduler& scheduler_;
  SourceFactory factory_;
  GopPlanner planner_;
  Weigher weigher_;
  Job last_weighing_;
  Job last_filtering_;
  std::shared_ptr<const NoiseEstimate> last_noise_;
  FrameTracker frame_tracker_;
  ReferenceTracker<SourcePointer> source_tracker_;
  std::deque<SourcePointer> sources_;  ///< In display order, from a little before the first frame not yet released.
  std::deque<std::shared_ptr<PreparedFrame>> planned_;  ///< In coding order.
  std::deque<size_t> group_sizes_;
  std::deque<int64_t> scene_starts_;
  int64_t added_ = 0;
  int64_t typed_ = 0;
  int64_t released_ = 0;
  bool finished_ = false;
};

}  // namespace zoe

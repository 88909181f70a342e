#pragma once

#include <optional>
#include <vector>

#include "lab/motion/tally.h"

namespace zoe::motion {

/// Runs every search of a plan on each frame of a clip. It holds only a few frames, however long the clip is.
class Experiment {
 public:
  /// Throws UsageError if the plan's pixel is not in the picture.
  Experiment(Plan plan, const Geometry& geometry);

  /// Takes the next frame.
  void add(const Picture& picture);

  const Plan& plan() const { return plan_; }
  int64_t frames() const { return frames_; }
  /// In the order of the plan's searches.
  const std::vector<Tally>& tallies() const { return tallies_; }
  /// Of the plain difference between frames.
  const Tally& without_motion() const { return without_motion_; }
  /// The plan's frame or, if the clip ended before it, the last. Throws Error if no frame was predicted.
  const FramePair& shown_frames() const;
  int64_t shown_frame() const { return std::min(plan_.shown_frame, frames_ - 1); }

 private:
  void measure(const FramePair& pair);

  Plan plan_;
  std::vector<Tally> tallies_;
  Tally without_motion_;
  int64_t frames_ = 0;
  std::shared_ptr<const Pyramid> previous_;
  std::optional<FramePair> shown_;
};

}  // namespace zoe::motion

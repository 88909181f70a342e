#pragma once

#include <functional>
#include <vector>

#include "common/stream/frame_header.h"
#include "encoder/setup/configuration.h"

namespace zoe {

/// An I or P frame and then the B frames before it, in coding order. The headers lack only their quantisers.
using FrameGroup = std::vector<FrameHeader>;

/// What comes just before a frame. Either kind of cut ends a group; only a new scene starts with a key frame.
enum class Cut : uint8_t { kNone, kWithinScreen, kNewScene };

/// Decides each frame's type and its place in the coding order.
class GopPlanner {
 public:
  using Novelty = std::function<double(int64_t display_index)>;

  explicit GopPlanner(const EncoderConfiguration& configuration);

  /// Whether add() wants to be told if the next frame starts a scene.
  bool heeds_scene_cuts() const;

  int longest_group() const;
  /// How many frames after a group must be planned before it is weighed.
  int frames_ahead() const;

  /// Takes the next frame in display order, and gives the groups that are now complete.
  /// `novelty_since` says how new the frame is against an earlier one; it is asked seldom.
  std::vector<FrameGroup> add(Cut cut, const Novelty& novelty_since);
  std::vector<FrameGroup> finish();

 private:
  FrameType wanted_type(int64_t index, Cut cut, const Novelty& novelty_since) const;
  FrameGroup close_group(int64_t index, FrameType type);
  FrameHeader header(int64_t index, FrameType type, int level, bool is_reference) const;

  const EncoderConfiguration& configuration_;
  int keyint_;
  int bframes_;
  int64_t next_index_ = 0;
  int64_t anchor_ = -1;
  int64_t key_ = 0;
};

}  // namespace zoe

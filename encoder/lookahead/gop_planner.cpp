#include "encoder/lookahead/gop_planner.h"

#include <bit>

#include "common/stream/pyramid.h"
#include "encoder/lookahead/cascade.h"

namespace zoe {
namespace {

/// A pyramid ends at 8 or 16 frames if more than this of the picture is new by then; 32 suits only a still scene.
constexpr double kNoveltyForEight = 0.75;
constexpr double kNoveltyForSixteen = 0.04;

constexpr int kDefaultFlatBFrames = 2;
/// In low delay, very fast motion cannot be told from a cut, and would give one key frame after another.
constexpr int kShortestLowDelayScene = 8;

/// An anchor can have no more than the buffer holds, so a group that outlasts the buffer would starve it.
int most_b_frames_for_buffer(const EncoderConfiguration& configuration) {
  const EncoderSettings& settings = configuration.settings;
  if (!settings.maxrate || settings.bframes) return kMaxReorder;
  const double buffer_frames = configuration.sequence.format.frame_rate.value() *
                               settings.bufsize.value_or(*settings.maxrate) / *settings.maxrate;
  return static_cast<int>(std::bit_floor(static_cast<unsigned>(std::clamp<double>(buffer_frames, 2, kMaxReorder)))) - 1;
}

int wanted_b_frames(const EncoderConfiguration& configuration) {
  const EncoderSettings& settings = configuration.settings;
  if (settings.low_delay) return 0;
  return settings.bframes.value_or(has_b_pyramid(settings) ? configuration.effort.bframes : kDefaultFlatBFrames);
}

}  // namespace

GopPlanner::GopPlanner(const EncoderConfiguration& configuration)
    : configuration_(configuration),
      keyint_(configuration.settings.keyint.value_or(kDefaultKeyint)),
      bframes_(std::min(wanted_b_frames(configuration), most_b_frames_for_buffer(configuration))) {}

bool GopPlanner::heeds_scene_cuts() const {
  if (configuration_.sequence.refresh_period > 0) return false;
  if (configuration_.settings.low_delay && next_index_ - key_ < kShortestLowDelayScene) return false;
  return configuration_.settings.gop_pattern.empty() && configuration_.uses(Tool::kSceneCut);
}

int GopPlanner::longest_group() const {
  const std::string& pattern = configuration_.settings.gop_pattern;
  if (pattern.empty()) return std::min(bframes_ + 1, keyint_);
  int length = 1;
  while (pattern.find(std::string(length, 'B')) != std::string::npos) ++length;
  return length;
}

// Groups that the buffer cuts short still see a whole one ahead, or a still would settle at a lower quality.
int GopPlanner::frames_ahead() const {
  if (configuration_.settings.low_delay) return 0;
  const int wanted = wanted_b_frames(configuration_);
  return std::max(configuration_.effort.planned_ahead, bframes_ < wanted ? wanted + 1 : 0);
}

FrameType GopPlanner::wanted_type(int64_t index, Cut cut, const Novelty& novelty_since) const {
  const std::string& pattern = configuration_.settings.gop_pattern;
  if (!pattern.empty()) {
    const char letter = pattern[index % static_cast<int64_t>(pattern.size())];
    return letter == 'I' ? FrameType::kI : (letter == 'P' ? FrameType::kP : FrameType::kB);
  }
  if (index > 0 && configuration_.sequence.refresh_period > 0) return FrameType::kP;
  if (index == 0 || cut == Cut::kNewScene || index - key_ >= keyint_) return FrameType::kI;
  const int64_t length = index - anchor_;
  if (length > bframes_ || cut == Cut::kWithinScreen) return FrameType::kP;
  // A pyramid doubles only while its ends have enough in common.
  const bool may_end = configuration_.uses(Tool::kAdaptivePyramid) && (length == 8 || length == 16);
  return may_end && novelty_since(anchor_) > (length == 8 ? kNoveltyForEight : kNoveltyForSixteen) ? FrameType::kP
                                                                                                   : FrameType::kB;
}

std::vector<FrameGroup> GopPlanner::add(Cut cut, const Novelty& novelty_since) {
  const int64_t index = next_index_++;
  const FrameType type = wanted_type(index, cut, novelty_since);
  std::vector<FrameGroup> groups;
  if (type == FrameType::kB) return groups;
  const bool stands_alone = cut != Cut::kNone || (type == FrameType::kI && configuration_.settings.closed_gop);
  if (stands_alone && index - anchor_ > 1) groups.push_back(close_group(index - 1, FrameType::kP));
  groups.push_back(close_group(index, type));
  return groups;
}

std::vector<FrameGroup> GopPlanner::finish() {
  if (next_index_ - 1 == anchor_) return {};
  return {close_group(next_index_ - 1, FrameType::kP)};
}

FrameGroup GopPlanner::close_group(int64_t index, FrameType type) {
  FrameGroup group{header(index, type, 0, true)};
  if (has_b_pyramid(configuration_.settings)) {
    append_pyramid(header(index, FrameType::kB, 1, true), anchor_, index, group);
  } else {
    for (int64_t i = anchor_ + 1; i < index; ++i) group.push_back(header(i, FrameType::kB, 1, false));
  }
  anchor_ = index;
  if (type == FrameType::kI) key_ = index;
  return group;
}

FrameHeader GopPlanner::header(int64_t index, FrameType type, int level, bool is_reference) const {
  FrameHeader result{.type = type, .display_index = index, .level = level, .is_reference = is_reference};
  if (type != FrameType::kI) result.past_references = configuration_.effort.past_references;
  if (type == FrameType::kP && has_cascade(configuration_) && result.past_references > 1)
    result.past_references = std::max(result.past_references, distance_to_fine_frame(index - key_));
  if (type == FrameType::kB) result.future_references = configuration_.effort.future_references;
  const FrameHeader in_stream{.type = type, .display_index = index + configuration_.settings.chunk.first_frame};
  result.refresh_phase = refresh_phase_of(configuration_.sequence, in_stream);
  return result;
}

}  // namespace zoe

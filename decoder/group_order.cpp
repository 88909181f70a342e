#include "decoder/group_order.h"

#include <algorithm>

#include "common/stream/pyramid.h"

namespace zoe {
namespace {

auto has_place_of(const FrameHeader& header) {
  return [&header](const FrameHeader& other) {
    return other.gap == header.gap && other.level == header.level && other.is_reference == header.is_reference;
  };
}

}  // namespace

void GroupOrder::add(const FrameHeader& header) {
  if (header.type != FrameType::kI) past_references_ = header.past_references;
  if (header.type == FrameType::kB) {
    due_.reset(header.gap);
    future_references_ = header.future_references;
    if (span_ > 2) is_flat_ = header.level == 1 && !header.is_reference;
    return;
  }
  anchor_ = header.display_index;
  span_ = header.gap;
  due_.reset();
  for (int gap = 1; gap < span_; ++gap) due_.set(gap);
}

auto GroupOrder::lose_before(const FrameHeader& header, bool lacks_key) -> Lost {
  Lost lost;
  const bool is_b = header.type == FrameType::kB;
  if (lacks_key || !expects(header)) {
    lose_b_frames(nullptr, lost);
    if (lacks_key || is_b)
      lose_anchor(lacks_key ? FrameType::kI : FrameType::kP, is_b ? least_span_for(header) : 1, lost);
  }
  if (is_b) lose_b_frames(&header, lost);
  return lost;
}

auto GroupOrder::lose_until(int64_t display_index) -> Lost {
  Lost lost;
  lose_b_frames(nullptr, lost);
  if (const int64_t span = display_index - anchor_; span > 0 && span <= kMaxReorder) {
    lose_anchor(FrameType::kP, static_cast<int>(span), lost);
    lose_b_frames(nullptr, lost);
  }
  return lost;
}

void GroupOrder::lose_anchor(FrameType type, int span, Lost& lost) {
  lost.push_back({.type = type,
                  .display_index = anchor_ + span,
                  .gap = span,
                  .past_references = type == FrameType::kI ? 1 : past_references_});
  add(lost.back());
}

void GroupOrder::lose_b_frames(const FrameHeader* next, Lost& lost) {
  if (next != nullptr && span_ > 2) is_flat_ = next->level == 1 && !next->is_reference;
  const std::vector<FrameHeader> group = b_frames_of(span_);
  const auto end = next != nullptr ? std::ranges::find_if(group, has_place_of(*next)) : group.end();
  if (next != nullptr && end == group.end()) return;
  for (auto frame = group.begin(); frame != end; ++frame) {
    if (!due_[frame->gap]) continue;
    lost.push_back(*frame);
    due_.reset(frame->gap);
  }
}

std::vector<FrameHeader> GroupOrder::b_frames_of(int span) const {
  FrameHeader model{.type = FrameType::kB,
                    .level = 1,
                    .is_reference = false,
                    .past_references = past_references_,
                    .future_references = future_references_};
  std::vector<FrameHeader> frames;
  if (is_flat_) {
    for (model.display_index = anchor_ - span + 1; model.display_index < anchor_; ++model.display_index)
      frames.push_back(model);
  } else {
    append_pyramid(model, anchor_ - span, anchor_, frames);
  }
  for (FrameHeader& frame : frames) frame.gap = static_cast<int>(anchor_ - frame.display_index);
  return frames;
}

int GroupOrder::least_span_for(const FrameHeader& header) const {
  const int least = std::min(header.gap + 1, kMaxReorder);
  for (int span = least; span <= kMaxReorder; ++span) {
    if (std::ranges::any_of(b_frames_of(span), has_place_of(header))) return span;
  }
  return least;
}

}  // namespace zoe

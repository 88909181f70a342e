#include "decoder/frame_ledger.h"

#include <algorithm>

namespace zoe {

bool FrameLedger::is_late(const FrameHeader& header) const {
  return header.type == FrameType::kB ? has(header.display_index) : header.display_index <= anchor_;
}

void FrameLedger::add(const FrameHeader& header) {
  ahead_.insert(header.display_index);
  if (header.type != FrameType::kB) anchor_ = header.display_index;
}

auto FrameLedger::lose_before(const FrameHeader& header) -> Lost {
  Lost lost;
  // Far references first, so that the nearer ones can be concealed from them.
  for (size_t i = header.future_distances.size(); i-- > 0;) {
    if (header.future_distances[i] != 0)
      lose_unless_there(header.display_index + header.future_distances[i], true, lost);
  }
  for (size_t i = header.past_distances.size(); i-- > 0;) {
    if (header.past_distances[i] != 0) settle(header.display_index - header.past_distances[i], lost);
  }
  if (header.type != FrameType::kB) settle(std::max(anchor_, header.display_index - header.gap), lost);
  return lost;
}

auto FrameLedger::lose_until(int64_t display_index) -> Lost {
  Lost lost;
  settle(display_index, lost);
  return lost;
}

void FrameLedger::settle(int64_t display_index, Lost& lost) {
  if (display_index <= settled_) return;
  lose_unless_there(display_index, true, lost);
  // Across a longer hole motion says nothing, and the picture stands still.
  if (display_index - settled_ <= kMaxReorder) {
    for (int64_t index = settled_ + 1; index < display_index; ++index) lose_unless_there(index, false, lost);
  }
  settled_ = display_index;
  ahead_.erase(ahead_.begin(), ahead_.upper_bound(settled_));
}

// The headers list no references, and so get the nearest frames that are kept. They are of a level and a count of
// references that push no real frame out.
void FrameLedger::lose_unless_there(int64_t display_index, bool is_reference, Lost& lost) {
  if (has(display_index)) return;
  FrameHeader header{.type = FrameType::kB,
                     .display_index = display_index,
                     .level = kLevels - 1,
                     .is_reference = is_reference,
                     .past_references = kMaxPastReferences};
  if (display_index > anchor_) {
    settle(anchor_, lost);
    header.type = FrameType::kP;
    header.level = 0;
    header.gap = static_cast<int>(display_index - anchor_);
  }
  add(header);
  lost.push_back(header);
}

}  // namespace zoe

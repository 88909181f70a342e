#include "decoder/frame_stamps.h"

#include <algorithm>

namespace zoe {

void FrameStamps::add_packet(size_t bytes, std::optional<int64_t> stamp) {
  const int64_t start = bytes_;
  bytes_ += static_cast<int64_t>(bytes);
  if (stamp && bytes > 0) packets_.push_back({start, bytes_, *stamp});
}

void FrameStamps::add_frame(const FrameHeader& header, int64_t position) {
  pass(position);
  const bool has_stamp = !packets_.empty() && packets_.front().start <= position;
  if (header.type != FrameType::kB && (has_stamp || !groups_.empty()))
    groups_.push_back({header.display_index - header.gap + 1, header.display_index});
  if (has_stamp) move_packet_to_group();
}

// The stamps of damaged packets join the last group, and so go to the pictures that stand in for their frames.
void FrameStamps::pass(int64_t position) {
  while (!packets_.empty() && packets_.front().end <= position) move_packet_to_group();
}

void FrameStamps::move_packet_to_group() {
  const int64_t stamp = packets_.front().stamp;
  packets_.pop_front();
  if (groups_.empty()) return;
  std::vector<int64_t>& stamps = groups_.back().stamps;
  stamps.insert(std::ranges::upper_bound(stamps, stamp), stamp);
}

bool FrameStamps::is_awaited(int64_t display_index) const {
  if (groups_.empty() || groups_.back().stamps.empty()) return false;
  return display_index - groups_.back().first_frame >= std::ssize(groups_.back().stamps);
}

std::optional<int64_t> FrameStamps::take(int64_t display_index) {
  while (groups_.size() > 1 && groups_[1].first_frame <= display_index) groups_.pop_front();
  if (groups_.empty() || groups_.front().stamps.empty()) return std::nullopt;
  const FrameGroup& group = groups_.front();
  const int64_t rank = display_index - group.first_frame;
  // Where packets are missing, the anchor is still the last of its group to be shown.
  const bool lacks_packets = std::ssize(group.stamps) <= group.anchor - group.first_frame;
  if (lacks_packets && display_index == group.anchor) return group.stamps.back();
  const int64_t stamps_to_share = std::ssize(group.stamps) - (lacks_packets ? 1 : 0);
  return rank >= 0 && rank < stamps_to_share ? std::optional(group.stamps[rank]) : std::nullopt;
}

}  // namespace zoe

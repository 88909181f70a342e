#include "lab/stream_timer.h"

#include <algorithm>
#include <vector>

#include "common/error.h"

namespace zoe {

void StreamTimer::add(std::span<const uint8_t> packet, std::optional<double> time) {
  if (has_failed_) return;
  bytes_ += std::ssize(packet);
  packets_.push_back({bytes_, time});
  reader_.send(packet);
  read_events();
}

void StreamTimer::finish(std::optional<double> end_time) {
  if (has_failed_ || packets_.empty()) return;
  reader_.finish();
  read_events();
  close_group(packets_.size(), horizon_);
  if (end_time && is_whole_) times_.end_at(*end_time);
}

void StreamTimer::read_events() try {
  while (const std::optional<StreamEvent> event = reader_.next()) {
    if (const auto* horizon = std::get_if<Horizon>(&*event)) {
      horizon_ = horizon->display_index;
      continue;
    }
    const auto* packet = std::get_if<FramePacket>(&*event);
    if (group_ && std::holds_alternative<LostFrame>(*event)) group_->has_hole = true;
    if (packet == nullptr || packet->is_guessed) continue;
    const FrameHeader& header = packet->header;
    if (header.type == FrameType::kB) {
      if (group_ && !group_->has_hole) ++group_->intact_packets;
      continue;
    }
    if (!group_) times_ = FrameTimes(1 / reader_.sequence().value().format.frame_rate.value());
    const int64_t first_frame = std::max<int64_t>(header.display_index - header.gap + 1, 0);
    const auto own_packet = std::ranges::upper_bound(packets_, reader_.position(), {}, &Packet::end);
    close_group(own_packet - packets_.begin(), first_frame);
    group_ = {first_frame, header.display_index, header.type == FrameType::kI};
  }
  is_whole_ &= reader_.take_faults().empty();
} catch (const StreamError&) {
  has_failed_ = true;  // The decoder says so when it gets there.
}

void StreamTimer::close_group(size_t packets, int64_t next_frame) {
  if (group_) time_group(*group_, packets, next_frame);
  packets_.erase(packets_.begin(), packets_.begin() + static_cast<ptrdiff_t>(packets));
}

void StreamTimer::time_group(const Group& group, size_t packets, int64_t next_frame) {
  const bool none_is_lost = static_cast<int64_t>(packets) == next_frame - group.first_frame;
  std::vector<double> stamps;
  for (size_t index = 0; index < (none_is_lost ? packets : std::min(packets, group.intact_packets)); ++index) {
    const std::optional<double> time = packets_[index].time;
    if (!time) break;
    stamps.push_back(*time);
  }
  if (stamps.empty()) return;
  if (leap_ && times_.size() == 0) times_.add(leap_->first_time);
  const double own = stamps.front();
  const auto leading = static_cast<size_t>(group.anchor - group.first_frame);
  const auto add = [&](size_t index) {
    times_.add_up_to(group.first_frame + static_cast<int64_t>(index), stamps[index]);
  };

  // A key packet has its own frame's time, but in files of release 1.0.0 that of the group's first frame. Where FFmpeg
  // has copied the track, it has pushed the packets that lead the key frame up to its time, or a tick beyond.
  constexpr double kPush = 0.0002;
  const bool has_own_time = group.is_key && leading > 0 && packets > 1 && packets_[1].time < own + kPush;
  if (has_own_time) stamps.resize(std::max(stamps.size(), leading + 1), own);
  std::ranges::sort(stamps);
  for (size_t index = 0; index < stamps.size(); ++index) {
    if (has_own_time && index == leading) stamps[index] = own;
    const bool is_unknown = has_own_time && index < leading && stamps[index] >= own;
    if (!is_unknown) add(index);
  }
}

}  // namespace zoe

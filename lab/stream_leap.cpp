#include "lab/stream_leap.h"

#include <algorithm>
#include <cmath>

#include "common/error.h"
#include "decoder/packet_cutter.h"

namespace zoe {
namespace {

struct TimeSeek {
  double seconds = 0;
  TimeSide side = TimeSide::kBefore;
};

struct KeyPacket {
  int64_t frame = 0;  ///< As its own stream counts, which may be one of several that are joined.
  int64_t first_leading_frame = 0;
  double time = 0;
  double period = 0;
  TimeSeek found_by{};
};

/// Nothing unless the input goes on with a key frame that can be decoded.
std::optional<KeyPacket> read_key_packet(StreamInput& input, const StreamEntry& entry = {}) try {
  PacketCutter cutter(entry);
  std::optional<CutPacket> packet;
  while (!packet && !cutter.finished()) {
    const std::span<const uint8_t> bytes = input.read();
    cutter.send(bytes);
    if (bytes.empty() || input.packet_time()) cutter.finish();  // A container gives whole packets.
    packet = cutter.next();
  }
  if (!packet || !packet->frame || packet->frame->type != FrameType::kI) return std::nullopt;
  const FrameHeader& header = *packet->frame;
  return KeyPacket{header.display_index, header.display_index - header.gap + 1, input.packet_time().value_or(0),
                   1 / cutter.sequence().value().format.frame_rate.value()};
} catch (const StreamError&) {
  return std::nullopt;  // The decoder says so if it gets there.
}

/// A container's index goes by time, and a seek by frames.
class KeyPacketSearch {
 public:
  KeyPacketSearch(StreamInput& input, const KeyPacket& first) : input_(input), first_(first) {}

  /// The last one that is shown no later than this frame.
  KeyPacket find(int64_t frame) { return walk(find_at_constant_rate(frame).value_or(first_), frame); }

 private:
  std::optional<KeyPacket> probe(const TimeSeek& seek) {
    std::optional<KeyPacket> key =
        input_.leap_to_time(seek.seconds, seek.side) ? read_key_packet(input_) : std::nullopt;
    if (key) key->found_by = seek;
    return key;
  }

  double middle_of(int64_t frame) const { return first_.time + (static_cast<double>(frame) + 0.5) * first_.period; }

  /// If so, no stream was joined on before it. Release 1.0.0 gave a key packet its first leading frame's time.
  bool keeps_to_rate(const KeyPacket& key) const {
    const int64_t frame_by_time = std::llround((key.time - first_.time) / first_.period);
    return key.period == first_.period && (frame_by_time == key.frame || frame_by_time == key.first_leading_frame);
  }

  std::optional<KeyPacket> find_at_constant_rate(int64_t frame) {
    constexpr int kMostAttempts = 3;
    int64_t aim = frame;
    for (int attempt = 0; attempt < kMostAttempts; ++attempt) {
      const std::optional<KeyPacket> key = probe({middle_of(aim), TimeSide::kBefore});
      if (!key || !keeps_to_rate(*key)) break;
      if (key->frame <= frame) return key;
      aim = std::min(aim, key->first_leading_frame) - 1;  // A frame that leads a key frame needs the one before.
    }
    return std::nullopt;
  }

  /// From one key packet to the next, since only that shows where a joined stream starts to count anew.
  KeyPacket walk(KeyPacket key, int64_t frame) {
    while (true) {
      const std::optional<KeyPacket> next = key_after(key);
      if (!next || next->frame <= key.frame || next->frame > frame) return key;
      key = *next;
    }
  }

  std::optional<KeyPacket> key_after(const KeyPacket& key) {
    // An index may list a packet somewhat later than its time, and then finds the same one again.
    for (const double step : {0.001, 0.01, 0.1, 1.0, 10.0}) {
      const std::optional<KeyPacket> next = probe({key.time + step, TimeSide::kAfter});
      if (!next || next->time > key.time) return next;
    }
    return std::nullopt;
  }

  StreamInput& input_;
  KeyPacket first_;
};

std::optional<StreamLeap> leap_in_container(StreamInput& input, int64_t frame) {
  const std::optional<KeyPacket> first = read_key_packet(input);
  if (!first || first->frame != 0 || !input.packet_time()) return std::nullopt;
  const KeyPacket key = KeyPacketSearch(input, *first).find(frame);
  if (key.frame == 0 || !input.leap_to_time(key.found_by.seconds, key.found_by.side)) return std::nullopt;
  return StreamLeap{{.display_index = key.frame}, first->time};
}

std::optional<StreamLeap> leap_in_bare_stream(StreamInput& input, int64_t frame) {
  const std::optional<KeyPlace> key = input.leap_to_frame(frame);
  if (!key || key->position == 0) return std::nullopt;
  const std::optional<KeyPacket> packet = read_key_packet(input, {key});
  if (!packet || packet->frame != key->display_index || input.leap_to_frame(frame) != key) return std::nullopt;
  return StreamLeap{*key};
}

}  // namespace

std::optional<StreamLeap> leap_towards(StreamInput& input, int64_t frame) {
  if (frame == 0 || !input.can_leap()) return std::nullopt;
  const bool is_bare = input.timeline().container == nullptr;
  const std::optional<StreamLeap> leap = is_bare ? leap_in_bare_stream(input, frame) : leap_in_container(input, frame);
  if (!leap) input.rewind();
  return leap;
}

}  // namespace zoe

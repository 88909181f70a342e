#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "common/stream/frame_header.h"

namespace zoe {

/// Carries a caller's timestamps from packets to frames.
///
/// An I or P frame and the B frames that follow it in the stream share out their packets' stamps in display order. That
/// gives the right times whether each packet has its own frame's or, as in containers, they come in rising order.
class FrameStamps {
 public:
  /// `position` is that of the first packet in the stream.
  explicit FrameStamps(int64_t position) : bytes_(position) {}

  /// Notes the next bytes of the stream.
  void add_packet(size_t bytes, std::optional<int64_t> stamp);
  /// Notes a frame and where it starts, in coding order.
  void add_frame(const FrameHeader& header, int64_t position);
  /// The same for a frame that has no packet.
  void add_lost_frame(const FrameHeader& header) { add_frame(header, -1); }
  /// Says that the packets before `position` hold no frame that is still to be noted.
  void pass(int64_t position);

  /// Whether the frame's stamp depends on packets that are still to come.
  bool is_awaited(int64_t display_index) const;
  /// Forgets earlier frames.
  std::optional<int64_t> take(int64_t display_index);

 private:
  struct StampedPacket {
    int64_t start = 0;
    int64_t end = 0;
    int64_t stamp = 0;
  };

  struct FrameGroup {
    int64_t first_frame = 0;
    int64_t anchor = 0;
    std::vector<int64_t> stamps{};  ///< In rising order.
  };

  void move_packet_to_group();

  int64_t bytes_;
  std::deque<StampedPacket> packets_;  ///< Those that are in no group yet.
  std::deque<FrameGroup> groups_;
};

}  // namespace zoe

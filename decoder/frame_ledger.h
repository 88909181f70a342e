#pragma once

#include <cstdint>
#include <set>
#include <vector>

#include "common/stream/frame_header.h"

namespace zoe {

/// Knows which frames of a resilient stream have come, and makes up headers for those that are lost. A frame shows that
/// others are lost if it lists them, or if they are shown before its first reference.
class FrameLedger {
 public:
  using Lost = std::vector<FrameHeader>;

  /// Starts after an anchor.
  explicit FrameLedger(int64_t anchor = -1) : anchor_(anchor), settled_(anchor) {}

  /// Whether the frame has come already, or has been given up.
  bool is_late(const FrameHeader& header) const;

  void add(const FrameHeader& header);

  /// Adds the frames that must have come before this one, and gives them.
  Lost lose_before(const FrameHeader& header);
  /// The same for the frames up to a display index.
  Lost lose_until(int64_t display_index);

 private:
  bool has(int64_t display_index) const { return display_index <= settled_ || ahead_.contains(display_index); }
  void settle(int64_t display_index, Lost& lost);
  void lose_unless_there(int64_t display_index, bool is_reference, Lost& lost);

  int64_t anchor_;
  int64_t settled_;          ///< No frame up to this one is still to come.
  std::set<int64_t> ahead_;  ///< The later ones that have come.
};

}  // namespace zoe

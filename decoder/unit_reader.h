#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "common/stream/framing.h"

namespace zoe {

/// The most bytes that a unit's payload may have.
struct UnitLimits {
  int64_t frame = 0;  ///< 0 where no frame may come.
  int64_t header = 0;

  int64_t of(UnitKind kind) const {
    if (kind == UnitKind::kEnd) return kMostEndBytes;
    return kind == UnitKind::kFrame ? frame : header;
  }
};

/// Bytes that are no intact unit, and have been passed over.
struct Damage {
  std::string what;                  ///< Follows "the stream", such as "is cut short".
  UnitKind kind = UnitKind::kFrame;  ///< What they seemed to be.
};

/// Cuts bytes into units.
class UnitReader {
 public:
  /// `position` is that of the first byte to be sent.
  explicit UnitReader(int64_t position = 0) : discarded_(position), position_(position) {}

  void send(std::span<const uint8_t> bytes);
  void finish() { finished_ = true; }
  bool finished() const { return finished_; }

  /// Nothing means that more bytes are needed or, after finish(), that none are left. A unit is valid until send().
  std::variant<std::monostate, Unit, Damage> next(const UnitLimits& limits);

  /// Where what next() last gave starts in the stream.
  int64_t position() const { return position_; }
  /// Where it ends.
  int64_t unread_position() const { return discarded_ + static_cast<int64_t>(consumed_); }

 private:
  std::span<const uint8_t> unread() const { return std::span(buffer_).subspan(consumed_); }
  Damage skip_to_next_tag(const UnitStart& start, std::string what);

  std::vector<uint8_t> buffer_;
  size_t consumed_ = 0;
  int64_t discarded_;  ///< Bytes of the stream before the buffer.
  int64_t position_;
  uint32_t last_checksum_ = 0;
  bool finished_ = false;
};

}  // namespace zoe

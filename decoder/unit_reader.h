#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "decoder/repair.h"
#include "decoder/unit_search.h"

namespace zoe {

/// Bytes that are no intact unit.
struct Damage {
  std::string what;                  ///< Follows "the stream", such as "is cut short".
  UnitKind kind = UnitKind::kFrame;  ///< What they seemed to be.
};

/// What the Damage just before it turned out to be, once the next unit was found: a frame that may be of use yet.
struct DoubtfulUnit {
  Readings readings;
};

/// Cuts bytes into units.
class UnitReader {
 public:
  using Piece = std::variant<std::monostate, Unit, Damage, DoubtfulUnit>;

  /// `position` is that of the first byte to be sent.
  explicit UnitReader(int64_t position = 0) : discarded_(position), position_(position) {}

  void send(std::span<const uint8_t> bytes);
  void finish() { finished_ = true; }
  bool finished() const { return finished_; }

  /// Nothing means that more bytes are needed or, after finish(), that none are left. A unit is valid until send().
  Piece next(const UnitLimits& limits);

  /// Where what next() last gave starts in the stream.
  int64_t position() const { return position_; }
  /// Where it ends.
  int64_t unread_position() const { return discarded_ + static_cast<int64_t>(consumed_); }

 private:
  std::span<const uint8_t> unread() const { return std::span(buffer_).subspan(consumed_); }
  Piece read(const UnitLimits& limits);
  Damage start_search(const UnitStart& start, const UnitLimits& limits, std::string what);
  Readings pass_damage(const UnitLimits& limits);

  std::vector<uint8_t> buffer_;
  size_t consumed_ = 0;
  int64_t discarded_;  ///< Bytes of the stream before the buffer.
  int64_t position_;
  uint32_t seed_ = 0;  ///< Of the next frame's checksum.
  std::optional<UnitSearch> search_;
  bool finished_ = false;
};

}  // namespace zoe

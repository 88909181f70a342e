#include "decoder/unit_reader.h"

#include <algorithm>
#include <utility>

namespace zoe {

void UnitReader::send(std::span<const uint8_t> bytes) {
  if (consumed_ > buffer_.size() / 2) {
    buffer_.erase(buffer_.begin(), buffer_.begin() + static_cast<ptrdiff_t>(consumed_));
    discarded_ += static_cast<int64_t>(std::exchange(consumed_, 0));
  }
  buffer_.insert(buffer_.end(), bytes.begin(), bytes.end());
}

std::variant<std::monostate, Unit, Damage> UnitReader::next(const UnitLimits& limits) {
  position_ = unread_position();
  if (unread().empty()) return {};
  const UnitStart start = read_unit_start(unread());
  const int64_t limit = limits.of(start.kind);
  if (start.status == UnitStart::Status::kInvalid) return skip_to_next_tag({}, "is damaged");
  if (start.status == UnitStart::Status::kRead && limit == 0) return skip_to_next_tag(start, "lacks a header");
  if (std::cmp_greater(start.payload_bytes, limit)) {
    return skip_to_next_tag(start, "claims a " + std::string(start.kind == UnitKind::kFrame ? "frame" : "header") +
                                       " of " + std::to_string(start.payload_bytes) + " bytes, over the limit of " +
                                       std::to_string(limit) + ",");
  }
  if (start.status == UnitStart::Status::kIncomplete || start.size() > unread().size()) {
    if (!finished_) return {};
    return skip_to_next_tag(start, "is cut short");
  }
  const Unit unit = read_unit(start, unread(), last_checksum_);
  if (!unit.is_intact) return skip_to_next_tag(start, "is damaged");
  consumed_ += unit.size;
  last_checksum_ = unit.checksum;
  return unit;
}

Damage UnitReader::skip_to_next_tag(const UnitStart& start, std::string what) {
  const auto rest = unread().subspan(1);
  consumed_ += 1 + static_cast<size_t>(std::find(rest.begin(), rest.end(), kMagic[0]) - rest.begin());
  return {std::move(what), start.kind};
}

}  // namespace zoe

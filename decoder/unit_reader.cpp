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

auto UnitReader::next(const UnitLimits& limits) -> Piece {
  position_ = unread_position();
  if (search_) {
    if (Readings readings = pass_damage(limits); !readings.empty()) return DoubtfulUnit{std::move(readings)};
    position_ = unread_position();
  }
  return search_ || unread().empty() ? Piece{} : read(limits);
}

auto UnitReader::read(const UnitLimits& limits) -> Piece {
  const UnitStart start = read_unit_start(unread());
  const int64_t limit = limits.of(start.kind);
  if (start.status == UnitStart::Status::kInvalid) return start_search({}, limits, "is damaged");
  if (start.status == UnitStart::Status::kRead && limit == 0) return start_search(start, limits, "lacks a header");
  if (std::cmp_greater(start.payload_bytes, limit)) {
    return start_search({.kind = start.kind}, limits,
                        "claims a " + std::string(start.kind == UnitKind::kFrame ? "frame" : "header") + " of " +
                            std::to_string(start.payload_bytes) + " bytes, over the limit of " + std::to_string(limit) +
                            ",");
  }
  if (start.status == UnitStart::Status::kIncomplete || start.size() > unread().size()) {
    if (!finished_) return {};
    return start_search({.kind = start.kind}, limits, "is cut short");
  }
  const Unit unit = read_unit(start, unread(), seed_);
  if (!unit.is_intact) return start_search(start, limits, "is damaged");
  consumed_ += unit.size;
  if (unit.kind != UnitKind::kFrame || !limits.sequence->is_resilient()) seed_ = unit.checksum;
  return unit;
}

// Where a frame may come, `start` has been read only if its whole unit is there.
Damage UnitReader::start_search(const UnitStart& start, const UnitLimits& limits, std::string what) {
  if (limits.frame == 0) {
    const auto rest = unread().subspan(1);
    consumed_ += 1 + static_cast<size_t>(std::find(rest.begin(), rest.end(), kMagic[0]) - rest.begin());
  } else if (start.status == UnitStart::Status::kRead) {
    const auto payload = unread().subspan(start.payload_offset, start.payload_bytes);
    search_.emplace(UnitSearch::Found{start.size(), checksum(start.kind, payload, seed_)});
  } else {
    search_.emplace(UnitSearch::Found{});
  }
  return {std::move(what), start.kind};
}

Readings UnitReader::pass_damage(const UnitLimits& limits) {
  const bool is_chained = !limits.sequence->is_resilient();
  const auto found = search_.value().run(unread(), finished_, limits, is_chained ? std::nullopt : std::optional(seed_));
  if (!found) return {};
  search_.reset();
  Readings readings = readings_of(unread().first(found->offset), seed_, is_chained);
  if (!readings.empty() && std::ssize(readings.front()) > limits.frame) readings.clear();
  consumed_ += found->offset;
  if (is_chained) seed_ = found->seed;
  return readings;
}

}  // namespace zoe

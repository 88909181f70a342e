#include "decoder/unit_search.h"

#include <algorithm>

#include "common/stream/bit_io.h"
#include "common/stream/frame_header.h"

namespace zoe {
namespace {

constexpr size_t kLongestSearch = 1 << 24;
/// Noise needs about half of this. Without a bound, bytes that are made for it would take quadratic time.
constexpr uint64_t kMostHashedPerByte = 1024;

/// Whether it starts with a header just as the encoder would write one.
bool looks_like_frame(std::span<const uint8_t> payload, const SequenceHeader& sequence) {
  constexpr int64_t kAnyAnchor = 1 << 12;
  // The phase of a refresh follows from the anchor, and is none of this test's business.
  SequenceHeader any_phase = sequence;
  if (sequence.refresh_period > 0) any_phase.refresh_period = INT32_MAX;
  std::span<const uint8_t> rest = payload;
  const std::optional<SliceHeader> header = take_slice_header(rest, any_phase, kAnyAnchor);
  if (!header) return false;
  std::vector<uint8_t> written;
  append_slice_header(any_phase, *header, written);
  return std::ranges::equal(written, payload.first(payload.size() - rest.size()));
}

}  // namespace

auto UnitSearch::run(std::span<const uint8_t> bytes, bool is_all, const UnitLimits& limits,
                     std::optional<uint32_t> common_seed) -> std::optional<Found> {
  for (; next_start_ < kLongestSearch; ++next_start_) {
    // No unit is as short as the magic, so those that start from here on end later than these.
    const size_t reach = std::min(next_start_ + kMagic.size() - 1, bytes.size());
    for (; !candidates_.empty() && candidates_.top().first <= reach; candidates_.pop()) {
      if (const auto found = try_unit(bytes, candidates_.top().second, *limits.sequence, common_seed)) return found;
    }
    if (reach == bytes.size()) break;
    const UnitStart start = read_unit_start(bytes.subspan(next_start_));
    if (start.status == UnitStart::Status::kIncomplete && bytes[next_start_] == 0 && !is_all) return std::nullopt;
    if (start.status == UnitStart::Status::kRead && std::cmp_less_equal(start.payload_bytes, limits.of(start.kind)) &&
        start.size() < kLongestSearch)
      candidates_.emplace(next_start_ + start.size(), next_start_);
  }
  if (next_start_ == kLongestSearch) return Found{kLongestSearch};
  if (!is_all) return std::nullopt;
  const auto last = unconfirmed_.find(bytes.size());
  return last != unconfirmed_.end() ? last->second : Found{bytes.size()};
}

auto UnitSearch::try_unit(std::span<const uint8_t> bytes, size_t offset, const SequenceHeader& sequence,
                          std::optional<uint32_t> common_seed) -> std::optional<Found> {
  const std::span<const uint8_t> unit = bytes.subspan(offset);
  const UnitStart start = read_unit_start(unit);
  const auto before = unconfirmed_.find(offset);
  const bool is_expected = offset == likely_.offset || before != unconfirmed_.end();
  const bool is_frame = start.kind == UnitKind::kFrame;
  const bool is_short = checksum_bytes(start.payload_bytes) == 2;
  if (!is_expected && is_frame && !looks_like_frame(unit.subspan(start.payload_offset, start.payload_bytes), sequence))
    return std::nullopt;
  for (const uint32_t seed : common_seed ? std::vector{*common_seed} : chained_seeds(bytes, offset, is_short)) {
    if (offset != likely_.offset && hashed_bytes_ + start.size() > kMostHashedPerByte * next_start_) break;
    hashed_bytes_ += start.size();
    if (!read_unit(start, unit, seed).is_intact) continue;
    if (before != unconfirmed_.end()) return before->second;
    if (is_expected || !is_frame || !is_short) return Found{offset, seed};
    unconfirmed_.emplace(offset + start.size(), Found{offset, seed});
  }
  return std::nullopt;
}

// A checksum is seeded with the one before it, which is the last two or four bytes unless those are what is damaged.
std::vector<uint32_t> UnitSearch::chained_seeds(std::span<const uint8_t> bytes, size_t offset, bool is_short) const {
  const size_t known = std::min<size_t>(offset, 4);
  const uint32_t last_four = BitReader(bytes.subspan(offset - known)).bits(8 * static_cast<int>(known));
  std::vector<uint32_t> seeds{last_four & UINT16_MAX};
  if (!is_short) seeds.push_back(last_four);
  if (offset == likely_.offset) seeds.push_back(likely_.seed);
  return seeds;
}

}  // namespace zoe

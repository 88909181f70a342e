#include "decoder/stream_reader.h"

#include <algorithm>

#include "common/error.h"

namespace zoe {
namespace {

std::optional<PictureHash> take_hash(std::span<const uint8_t>& payload) {
  PictureHash hash;
  if (payload.size() < hash.size()) return std::nullopt;
  std::ranges::copy(payload.last(hash.size()), hash.begin());
  payload = payload.first(payload.size() - hash.size());
  return hash;
}

}  // namespace

StreamReader::StreamReader(const StreamLimits& limits, bool strict, const std::optional<StreamEntry>& start)
    : limits_(limits),
      strict_(strict),
      units_(start && start->key ? start->key->position : 0),
      sequencer_(limits, start),
      given_{units_.position(), units_.position()} {}

std::optional<StreamEvent> StreamReader::next() {
  while (!sequencer_.has_event()) {
    if (closed_ || !advance()) return std::nullopt;
  }
  return sequencer_.take_event();
}

bool StreamReader::advance() {
  if (!held_) {
    UnitReader::Piece piece = units_.next(unit_limits());
    const Extent extent{units_.position(), units_.unread_position()};
    if (!frame_) given_ = extent;
    if (const auto* unit = std::get_if<Unit>(&piece)) {
      held_ = {unit->kind, {}, true, extent};
      held_->readings.emplace_back(unit->payload.begin(), unit->payload.end());
    } else if (auto* doubtful = std::get_if<DoubtfulUnit>(&piece)) {
      held_ = {UnitKind::kFrame, std::move(doubtful->readings), false, extent};
    } else if (const auto* damage = std::get_if<Damage>(&piece)) {
      note_damage(*damage);
      return true;
    } else {
      if (units_.finished()) frame_ ? finish_frame() : close();
      return units_.finished();
    }
  }
  if (frame_ && !continues_frame(*held_)) {
    finish_frame();
  } else {
    accept(*std::exchange(held_, std::nullopt));
  }
  return true;
}

UnitLimits StreamReader::unit_limits() const {
  if (!sequencer_.is_inside_stream()) return {0, limits_.header_bytes};
  const SequenceHeader& header = sequence().value();
  return {std::min<int64_t>(limits_.frame_bytes, most_frame_bytes(header.format.geometry)), limits_.header_bytes,
          &header};
}

void StreamReader::note_damage(const Damage& damage) {
  if (damage.kind == UnitKind::kSequenceHeader && first_bad_header_.empty())
    first_bad_header_ = damage.what + " at byte " + std::to_string(units_.position());
  sequencer_.note_loss();
  note_fault(damage.what, units_.position());
}

void StreamReader::accept(HeldUnit unit) {
  given_ = {frame_ ? given_.start : unit.extent.start, unit.extent.end};
  if (unit.kind == UnitKind::kFrame) return accept_slice(std::move(unit));
  header_bytes_ += unit.extent.end - unit.extent.start;
  unit.kind == UnitKind::kEnd ? accept_end(unit.readings.front()) : accept_sequence_header(unit.readings.front());
}

void StreamReader::accept_sequence_header(std::span<const uint8_t> payload) {
  const SequenceHeader header = parse_sequence_header(payload);
  check_pixels(header.format.geometry, limits_.pixels);
  if (sequence() && sequence()->format.geometry != header.format.geometry) {
    throw StreamError("the picture's size or format changes within the stream; decode the joined streams separately");
  }
  last_header_ = given_;
  note_fault(sequencer_.add_sequence_header(header));
}

// Where the readings of a damaged unit differ in their headers, one that fits the stream so far is believed.
std::optional<SliceHeader> StreamReader::header_of(const HeldUnit& unit) const {
  std::optional<SliceHeader> first_valid;
  for (std::span<const uint8_t> bytes : unit.readings) {
    const std::optional<SliceHeader> header =
        take_slice_header(bytes, sequence().value(), sequencer_.anchor_in_stream());
    if (header && sequencer_.expects(header->frame)) return header;
    if (!first_valid) first_valid = header;
  }
  return first_valid;
}

bool StreamReader::continues_frame(const HeldUnit& unit) const {
  const std::optional<SliceHeader> header = unit.kind == UnitKind::kFrame ? header_of(unit) : std::nullopt;
  return header && header->frame == frame_.value().header &&
         header->superblocks.first >= frame_->slices.back().superblocks.end;
}

void StreamReader::accept_slice(HeldUnit unit) {
  const SequenceHeader& stream = sequence().value();
  const std::optional<SliceHeader> header = header_of(unit);
  const bool is_last = header && header->superblocks.end == superblock_grid(stream).area();
  const bool has_hash = is_last && stream.picture_hashes;
  std::optional<PictureHash> hash;
  Readings bodies;
  for (std::span<const uint8_t> bytes : unit.readings) {
    if (take_slice_header(bytes, stream, sequencer_.anchor_in_stream()) != header || !header) continue;
    if (has_hash) hash = take_hash(bytes);
    if (hash.has_value() == has_hash) bodies.emplace_back(bytes.begin(), bytes.end());
  }
  if (!header || bodies.empty()) {
    sequencer_.note_loss();
    return note_fault("is damaged");
  }
  if (header->frame.type == FrameType::kI && header->superblocks.first == 0 && unit.is_intact)
    check_picture_is_paid_for(std::ssize(unit.readings.front()));
  if (!frame_) frame_ = {header->frame};
  frame_->slices.push_back({header->superblocks, std::move(bodies), !unit.is_intact});
  frame_->hash = hash;
  frame_->info.bytes += static_cast<size_t>(unit.extent.end - unit.extent.start);
  if (is_last) finish_frame();
}

void StreamReader::finish_frame() {
  FramePacket packet = std::exchange(frame_, std::nullopt).value();
  const SequenceHeader& stream = sequence().value();
  // Without its key frame, a stream must still pay for its picture before any is made.
  if (sequencer_.is_fresh() && given_.end < least_key_frame_bytes(stream.format.geometry)) {
    sequencer_.note_loss();
    return note_fault("is missing a part");
  }
  const bool ends_recovery = stream.is_resilient() || packet.header.type == FrameType::kI;
  note_fault(sequencer_.add_frame(std::move(packet)));
  if (ends_recovery) is_recovering_ = false;
}

void StreamReader::accept_end(std::span<const uint8_t> payload) {
  const int64_t frames = parse_end_payload(payload);
  if (sequence() && sequencer_.lacks_frames(frames)) check_picture_is_paid_for(given_.start);
  note_fault(sequencer_.add_end(frames));
  is_recovering_ = false;
}

void StreamReader::close() {
  closed_ = true;
  last_header_ = {-1, -1};
  if (!sequence() && sequencer_.awaits_entry()) return;
  if (!sequence() && !first_bad_header_.empty())
    throw StreamError("the stream " + first_bad_header_ + ", and has no header to decode by; get another copy");
  if (!sequence())
    throw StreamError("the input is not a Zoetrope stream, or has lost its header; give a file that zoe encode wrote");
  if (sequencer_.is_inside_stream()) note_fault("is cut short");
  sequencer_.close(!strict_);
}

void StreamReader::check_picture_is_paid_for(int64_t bytes) const {
  const Geometry& geometry = sequence().value().format.geometry;
  if (bytes >= least_key_frame_bytes(geometry)) return;
  throw StreamError("the stream is too short for the " + std::to_string(geometry.width) + "x" +
                    std::to_string(geometry.height) + " picture that it claims; get another copy");
}

void StreamReader::note_fault(const char* what) {
  if (what != nullptr) note_fault(what, given_.start);
}

void StreamReader::note_fault(const std::string& what, int64_t position) {
  if (!std::exchange(is_recovering_, true))
    faults_.push_back("the stream " + what + " at byte " + std::to_string(position));
  if (!strict_) return;
  closed_ = true;
  sequencer_.drop_events();
}

}  // namespace zoe

#include "decoder/stream_reader.h"

#include <algorithm>

#include "common/error.h"

namespace zoe {
namespace {

/// More lost frames in a row than this are not made up for, so that a few bytes cannot ask for endless output.
constexpr int64_t kMaxGap = 1 << 14;

/// Even noise at the finest quantiser stays below this.
size_t max_frame_bytes(const Geometry& geometry) { return static_cast<size_t>(geometry.frame_bytes()) * 4 + (1 << 16); }

}  // namespace

void StreamReader::send(std::span<const uint8_t> bytes) {
  if (consumed_ > buffer_.size() / 2) {
    buffer_.erase(buffer_.begin(), buffer_.begin() + static_cast<ptrdiff_t>(consumed_));
    discarded_ += static_cast<int64_t>(std::exchange(consumed_, 0));
  }
  buffer_.insert(buffer_.end(), bytes.begin(), bytes.end());
}

std::optional<StreamEvent> StreamReader::next() {
  while (!unread().empty()) {
    const bool expects_frame = in_sync_ && inside_stream_;
    const Unit unit = read_unit(unread(), position_, expects_frame ? max_frame_bytes(sequence_->format.geometry) : 0);
    if (unit.status == Unit::Status::kIncomplete && !finished_) return std::nullopt;
    if (unit.status != Unit::Status::kWhole || (unit.kind == UnitKind::kFrame && !expects_frame)) {
      lose_sync(unit.status == Unit::Status::kIncomplete ? "cut short" : "damaged");
      skip_to_next_tag();
      continue;
    }
    std::optional<StreamEvent> event = accept(unit);
    consumed_ += unit.size;
    if (event) return event;
  }
  return finished_ && !closed_ ? close() : std::nullopt;
}

std::optional<StreamEvent> StreamReader::accept(const Unit& unit) {
  if (unit.kind == UnitKind::kFrame) return accept_frame(unit);
  header_bytes_ += static_cast<int64_t>(unit.size);
  if (unit.kind == UnitKind::kEnd) return accept_end(unit);
  accept_sequence_header(unit);
  return std::nullopt;
}

void StreamReader::accept_sequence_header(const Unit& unit) {
  const SequenceHeader header = parse_sequence_header(unit.payload);
  if (sequence_ && sequence_->format.geometry != header.format.geometry) {
    throw StreamError("the picture's size or format changes within the stream; decode the joined streams separately");
  }
  if (inside_stream_ && header != sequence_) is_fresh_ = true;
  sequence_ = header;
  in_sync_ = true;
  inside_stream_ = true;
  position_ = 0;
}

std::optional<StreamEvent> StreamReader::accept_frame(const Unit& unit) {
  std::span<const uint8_t> payload = unit.payload;
  std::optional<FrameHeader> header = take_frame_header(payload, anchor_);
  const bool is_key = header && header->type == FrameType::kI;
  if (!header || is_key != (position_ == 0) ||
      (header->type == FrameType::kB && header->display_index <= previous_anchor_)) {
    lose_sync("damaged");
    return std::nullopt;
  }
  if (is_key) {
    const int64_t index = base_ + header->display_index;
    const bool is_misplaced = index <= anchor_ || index > anchor_ + kMaxGap;
    // A key frame's checksum starts anew, so it cannot tell that the frames just before it are missing.
    if (is_misplaced || (b_frames_due_ > 0 && !is_fresh_)) lose_sync("missing a part");
    if (is_misplaced) base_ = anchor_ + 1 - header->display_index;
    in_sync_ = true;
    header->display_index += base_;
    if (is_fresh_) first_decodable_ = header->display_index;
  }
  if (header->type == FrameType::kB) {
    --b_frames_due_;
  } else {
    previous_anchor_ = std::exchange(anchor_, header->display_index);
    b_frames_due_ = is_fresh_ ? 0 : anchor_ - previous_anchor_ - 1;
  }
  ++position_;
  const int64_t coding_index = frames_read_++;
  // B frames that lead a key frame refer to what came before it.
  if (header->display_index < first_decodable_) return std::nullopt;
  return FramePacket{
      *header, {payload.begin(), payload.end()}, coding_index, unit.size, std::exchange(is_fresh_, false)};
}

std::optional<StreamEvent> StreamReader::accept_end(const Unit& unit) {
  if (!sequence_) return std::nullopt;
  const int64_t end = base_ + parse_end_payload(unit.payload);
  if (end != anchor_ + 1) lose_sync("missing a part");
  base_ = end > anchor_ && end <= anchor_ + kMaxGap ? end : anchor_ + 1;
  anchor_ = base_ - 1;
  in_sync_ = true;
  inside_stream_ = false;
  is_fresh_ = true;
  return Horizon{base_};
}

std::optional<StreamEvent> StreamReader::close() {
  closed_ = true;
  if (!sequence_) throw StreamError("the input is not a Zoetrope stream; give a file that zoe encode wrote");
  if (inside_stream_) lose_sync("cut short");
  return Horizon{anchor_ + 1};
}

void StreamReader::lose_sync(const std::string& what) {
  if (in_sync_)
    faults_.push_back("the stream is " + what + " at byte " +
                      std::to_string(discarded_ + static_cast<int64_t>(consumed_)));
  in_sync_ = false;
  is_fresh_ = true;
}

void StreamReader::skip_to_next_tag() {
  const auto rest = unread().subspan(1);
  consumed_ += 1 + static_cast<size_t>(std::find(rest.begin(), rest.end(), kMagic[0]) - rest.begin());
}

}  // namespace zoe

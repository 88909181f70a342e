#include "decoder/stream_reader.h"

#include <algorithm>

#include "common/error.h"

namespace zoe {
namespace {

/// More lost frames in a row than this are not made up for, so that a few bytes cannot ask for endless output.
constexpr int64_t kMaxLostFrames = 1 << 14;

std::optional<PictureHash> take_hash(std::span<const uint8_t>& payload) {
  PictureHash hash;
  if (payload.size() < hash.size()) return std::nullopt;
  std::ranges::copy(payload.last(hash.size()), hash.begin());
  payload = payload.first(payload.size() - hash.size());
  return hash;
}

}  // namespace

StreamReader::StreamReader(const StreamLimits& limits, bool strict, const std::optional<StreamEntry>& start)
    : limits_(limits), strict_(strict), entry_(start) {
  if (!start || !start->key) return;
  units_ = UnitReader(start->key->position);
  base_ = start->key->stream_start;
  anchor_ = start->key->display_index - 1;
}

std::optional<StreamEvent> StreamReader::next() {
  while (!closed_) {
    if (expected_ != Expected::kKeyFrame) open_header_.reset();
    const auto found = units_.next(unit_limits());
    if (const auto* damage = std::get_if<Damage>(&found)) {
      if (damage->kind == UnitKind::kSequenceHeader && first_bad_header_.empty())
        first_bad_header_ = damage->what + " at byte " + std::to_string(units_.position());
      note_fault(damage->what);
    } else if (const auto* unit = std::get_if<Unit>(&found)) {
      std::optional<StreamEvent> event = accept(*unit);
      if (event && !closed_) return event;
    } else {
      return units_.finished() ? close() : std::nullopt;
    }
  }
  return std::nullopt;
}

UnitLimits StreamReader::unit_limits() const {
  if (!sequence_ || expected_ == Expected::kHeader) return {0, limits_.header_bytes};
  return {std::min<int64_t>(limits_.frame_bytes, most_frame_bytes(sequence_->format.geometry)), limits_.header_bytes};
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
  check_pixels(header.format.geometry, limits_.pixels);
  if (sequence_ && sequence_->format.geometry != header.format.geometry) {
    throw StreamError("the picture's size or format changes within the stream; decode the joined streams separately");
  }
  if (inside_stream_ && header != sequence_) note_fault("is missing a part");
  sequence_ = header;
  open_header_ = units_.position();
  inside_stream_ = true;
  expected_ = Expected::kKeyFrame;
}

std::optional<StreamEvent> StreamReader::accept_frame(const Unit& unit) {
  std::span<const uint8_t> payload = unit.payload;
  const bool has_hash = sequence_.value().picture_hashes;
  const std::optional<PictureHash> hash = has_hash ? take_hash(payload) : std::nullopt;
  std::optional<FrameHeader> header = take_frame_header(payload, anchor_);
  if (!header || hash.has_value() != has_hash || !is_expected(*header)) {
    note_fault("is damaged");
    return std::nullopt;
  }
  if (header->type == FrameType::kI) {
    check_picture_is_paid_for(std::ssize(unit.payload));
    if (entry_) enter_at(*header);
    place_key_frame(*header);
  }
  if (header->type == FrameType::kB) {
    b_frames_due_.reset(header->gap);
  } else {
    anchor_ = header->display_index;
    for (int gap = 1; gap < header->gap; ++gap) b_frames_due_.set(gap);
  }
  const int64_t coding_index = frames_read_++;
  // B frames that lead a key frame refer to what came before it.
  if (header->display_index < first_decodable_) return LeadingFrame{*header};
  FramePacket packet{*header, track(*header), {payload.begin(), payload.end()}, hash, std::exchange(is_fresh_, false)};
  packet.info.coding_index = coding_index;
  packet.info.bytes = unit.size;
  return packet;
}

bool StreamReader::is_expected(const FrameHeader& header) const {
  if (header.type == FrameType::kI) return expected_ == Expected::kKeyFrame;
  return expected_ == Expected::kOtherFrame &&
         (header.type == FrameType::kP ? b_frames_due_.none() : b_frames_due_[header.gap]);
}

void StreamReader::enter_at(const FrameHeader& header) {
  const std::optional<KeyPlace> expected = entry_.value().key;
  entry_.reset();
  const int64_t index = base_ + header.display_index;
  if (expected && index != expected->display_index) note_fault("does not match its index");
  // A later key frame than the expected one leaves a gap like any other loss.
  if (!expected || index - header.gap < anchor_) anchor_ = index - header.gap;
  frames_read_ = index - header.gap + 1;
}

// Checksums start anew at a sequence header, so only the key frame's place tells that frames before it are missing.
void StreamReader::place_key_frame(FrameHeader& header) {
  const int64_t skipped = base_ + header.display_index - header.gap - anchor_;
  if (skipped != 0 || b_frames_due_.any()) note_fault("is missing a part");
  if (skipped < 0 || skipped > kMaxLostFrames) base_ -= skipped;
  header.display_index += base_;
  if (is_fresh_) {
    first_decodable_ = header.display_index;
    tracker_ = {};
  }
  b_frames_due_.reset();
  expected_ = Expected::kOtherFrame;
  is_recovering_ = false;
}

FrameInfo StreamReader::track(const FrameHeader& header) {
  FrameInfo info{header.display_index, 0, header.type, header.level, header.qp, {}, 0};
  for (const auto& reference : tracker_.add(header, {}).references) info.references.push_back(reference.display_index);
  if (tracker_.kept_frames() > limits_.references) {
    throw StreamError("the stream keeps more than " + std::to_string(limits_.references) +
                      " reference frames; raise --max-references to decode it");
  }
  return info;
}

std::optional<StreamEvent> StreamReader::accept_end(const Unit& unit) {
  const bool knows_place = !entry_ || entry_->key;
  const int64_t lost = knows_place ? base_ + parse_end_payload(unit.payload) - (anchor_ + 1) : 0;
  if (lost != 0 || b_frames_due_.any() || !inside_stream_) note_fault("is missing a part");
  if (lost > 0 && sequence_) check_picture_is_paid_for(units_.position());
  if (lost > 0 && lost <= kMaxLostFrames) anchor_ += lost;
  base_ = anchor_ + 1;
  b_frames_due_.reset();
  expected_ = Expected::kHeader;
  inside_stream_ = is_recovering_ = false;
  is_fresh_ = true;
  return sequence_ ? std::optional(Horizon{base_}) : std::nullopt;
}

std::optional<StreamEvent> StreamReader::close() {
  closed_ = true;
  open_header_.reset();
  if (!sequence_ && entry_) return std::nullopt;
  if (!sequence_ && !first_bad_header_.empty())
    throw StreamError("the stream " + first_bad_header_ + ", and has no header to decode by; get another copy");
  if (!sequence_)
    throw StreamError("the input is not a Zoetrope stream, or has lost its header; give a file that zoe encode wrote");
  if (inside_stream_) note_fault("is cut short");
  return Horizon{anchor_ + 1};
}

void StreamReader::check_picture_is_paid_for(int64_t bytes) const {
  const Geometry& geometry = sequence_.value().format.geometry;
  if (bytes >= least_key_frame_bytes(geometry)) return;
  throw StreamError("the stream is too short for the " + std::to_string(geometry.width) + "x" +
                    std::to_string(geometry.height) + " picture that it claims; get another copy");
}

void StreamReader::note_fault(const std::string& what) {
  if (!std::exchange(is_recovering_, true))
    faults_.push_back("the stream " + what + " at byte " + std::to_string(units_.position()));
  expected_ = Expected::kHeader;
  is_fresh_ = true;
  closed_ |= strict_;
}

}  // namespace zoe

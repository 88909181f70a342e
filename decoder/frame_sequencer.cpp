#include "decoder/frame_sequencer.h"

#include <algorithm>
#include <string>
#include <utility>

#include "common/error.h"
#include "common/refresh.h"

namespace zoe {
namespace {

/// More lost frames in a row than this are not made up for, so that a few bytes cannot ask for endless output.
constexpr int64_t kMaxLostFrames = 1 << 14;
/// A key frame that is further back than this is no straggler, but of another stream.
constexpr int64_t kLatestStraggler = 256;

constexpr const char* kMissing = "is missing a part";

/// How many superblocks from the start are sure to be as they were sent.
int sound_superblocks(const FramePacket& packet) {
  int count = 0;
  for (const Slice& slice : packet.slices) {
    if (slice.superblocks.first == count && !slice.is_doubtful) count = slice.superblocks.end;
  }
  return count;
}

}  // namespace

FrameSequencer::FrameSequencer(const StreamLimits& limits, const std::optional<StreamEntry>& start)
    : limits_(limits), entry_(start) {
  if (!start || !start->key) return;
  base_ = start->key->stream_start;
  anchor_ = start->key->display_index - 1;
}

auto FrameSequencer::add_sequence_header(const SequenceHeader& header) -> Fault {
  if (inside_stream_ && header != sequence_) {
    note_fault(kMissing);
    is_fresh_ = true;
  }
  sequence_ = header;
  inside_stream_ = key_is_due_ = true;
  return std::exchange(fault_, nullptr);
}

bool FrameSequencer::expects(const FrameHeader& header) const {
  if (is_resilient())
    return header.display_index - header.past_distances[0] <= anchor_in_stream() || !header.lists_references();
  return header.type == FrameType::kI ? key_is_due_ : !key_is_due_ && order_.expects(header);
}

bool FrameSequencer::is_whole(const FramePacket& packet) const {
  return sound_superblocks(packet) == superblock_grid(sequence_.value()).area();
}

bool FrameSequencer::is_usable(const FramePacket& packet) const {
  const FrameHeader& header = packet.header;
  const bool is_damaged = std::ranges::all_of(packet.slices, &Slice::is_doubtful);
  // A place that comes from damaged bytes is believed only if it leaves no hole.
  if (header.is_entry() && is_damaged && header.display_index - header.gap != anchor_in_stream()) return false;
  if (entry_ && !header.is_entry()) return false;
  if (!is_resilient())
    return expects(header) || may_have_lost_ || (header.type != FrameType::kB && anchor_ < doubted_until_);
  if (header.display_index < header.past_distances[0] || (is_damaged && !expects(header))) return false;
  if (is_fresh_)
    return header.is_entry() || (header.type == FrameType::kP && header.display_index > anchor_in_stream());
  FrameHeader placed = header;
  placed.display_index += base_;
  const int64_t behind = anchor_ - placed.display_index;
  const bool starts_other_stream =
      header.is_entry() && (behind > kLatestStraggler || (header.display_index == 0 && behind > 0));
  return !ledger_.is_late(placed) || starts_other_stream;
}

auto FrameSequencer::add_frame(FramePacket packet) -> Fault {
  FrameHeader& header = packet.header;
  if (!is_usable(packet)) {
    note_fault(is_resilient() ? "has a part out of place" : "is damaged");
    may_have_lost_ |= packet.slices.front().is_doubtful;
    return std::exchange(fault_, nullptr);
  }
  if (!is_whole(packet)) note_fault(kMissing);
  if (header.is_entry()) {
    place_entry(header);
  } else {
    header.display_index += base_;
  }
  if (is_resilient()) {
    place_listed(header);
  } else {
    place_chained(header);
    if (header.type == FrameType::kI && is_whole(packet) && key_is_due_)
      doubted_until_ = std::min(doubted_until_, header.display_index);
  }
  key_is_due_ = may_have_lost_ = false;
  give(std::move(packet));
  return std::exchange(fault_, nullptr);
}

void FrameSequencer::enter_at(const FrameHeader& header) {
  const std::optional<KeyPlace> expected = entry_.value().key;
  entry_.reset();
  const int64_t index = base_ + header.display_index;
  if (expected && index != expected->display_index) note_fault("does not match its index");
  // A later key frame than the expected one leaves a gap like any other loss.
  if (!expected || index - header.gap < anchor_) anchor_ = index - header.gap;
  frames_read_ = index - header.gap + 1;
}

// Checksums start anew at a sequence header, so only this frame's place tells that frames before it are missing.
void FrameSequencer::place_entry(FrameHeader& header) {
  if (entry_) enter_at(header);
  const int64_t skipped = base_ + header.display_index - header.gap - anchor_;
  if (skipped != 0) note_fault(kMissing);
  lose_until(anchor_);
  const int64_t guessed = std::exchange(guessed_frames_, 0);
  const bool guessed_too_many = skipped < 0 && -skipped <= guessed && header.display_index > 0;
  if (guessed_too_many) {
    shown_until_ = std::max(shown_until_, anchor_);
  } else if (skipped < 0 || skipped > kMaxLostFrames) {
    base_ -= skipped;
  }
  is_fresh_ |= skipped < 0 || skipped > (is_resilient() ? kMaxLostFrames : kMaxReorder);
  header.display_index += base_;
}

void FrameSequencer::place_listed(const FrameHeader& header) {
  if (is_fresh_) {
    const int64_t before = header.display_index - header.gap;
    ledger_ = FrameLedger(before);
    // A gradual refresh starts from grey.
    if (header.type == FrameType::kP) give({.header = {.display_index = before}, .is_hidden = true});
  }
  lose(ledger_.lose_before(header));
  ledger_.add(header);
}

void FrameSequencer::place_chained(FrameHeader& header) {
  if (header.type == FrameType::kI) {
    lose_until(header.display_index - header.gap);
    guessed_frames_ = 0;
  } else if (may_have_lost_ || !expects(header)) {
    if (is_fresh_) order_.add({.display_index = anchor_});
    lose(order_.lose_before(header, key_is_due_));
    header.display_index = anchor_ + (header.type == FrameType::kP ? header.gap : -header.gap);
  }
  order_.add(header);
}

int64_t FrameSequencer::lost_before_end(int64_t frames) const {
  const bool knows_place = !entry_ || entry_->key;
  return knows_place ? frames - (anchor_in_stream() + 1) : 0;
}

auto FrameSequencer::add_end(int64_t frames) -> Fault {
  const int64_t lost = lost_before_end(frames);
  if (lost != 0 || !inside_stream_) note_fault(kMissing);
  const int64_t last = anchor_ + (lost > 0 && lost <= kMaxLostFrames ? lost : 0);
  lose_until(last);
  anchor_ = std::max(last, shown_until_);
  base_ = anchor_ + 1;
  inside_stream_ = may_have_lost_ = false;
  is_fresh_ = true;
  guessed_frames_ = doubted_until_ = 0;
  if (sequence_) events_.emplace_back(Horizon{base_});
  return std::exchange(fault_, nullptr);
}

void FrameSequencer::close(bool conceals) {
  if (conceals) lose_until(anchor_);
  events_.emplace_back(Horizon{anchor_ + 1});
}

std::optional<StreamEvent> FrameSequencer::take_event() {
  std::optional<StreamEvent> event;
  if (has_event()) {
    event.emplace(std::move(events_.front()));
    events_.pop_front();
  }
  return event;
}

void FrameSequencer::note_loss() {
  may_have_lost_ = true;
  doubted_until_ = INT64_MAX;
}

void FrameSequencer::note_fault(Fault fault) {
  if (fault_ == nullptr) fault_ = fault;
  doubted_until_ = INT64_MAX;
}

void FrameSequencer::lose_until(int64_t display_index) {
  if (!is_fresh_) lose(is_resilient() ? ledger_.lose_until(display_index) : order_.lose_until(display_index));
}

void FrameSequencer::lose(const std::vector<FrameHeader>& headers) {
  if (!headers.empty()) note_fault(kMissing);
  for (const FrameHeader& header : headers) give({header});
}

void FrameSequencer::give(FramePacket packet) {
  FrameHeader& header = packet.header;
  const bool is_lost = packet.slices.empty();
  const int64_t index = header.display_index;
  packet.starts_afresh = std::exchange(is_fresh_, false);
  if (packet.starts_afresh) {
    first_decodable_ = index;
    tracker_ = {};
  }
  if (header.type != FrameType::kB) anchor_ = index;
  const int64_t coding_index = frames_read_++;
  // B frames that lead a key frame refer to what came before it.
  if (index < first_decodable_) {
    if (!is_lost) events_.emplace_back(LeadingFrame{header});
    return;
  }
  packet.is_hidden |= index <= shown_until_;
  packet.is_guessed = !is_resilient() && index < doubted_until_;
  guessed_frames_ += packet.is_guessed ? 1 : 0;
  for (Slice& slice : packet.slices) slice.is_doubtful |= packet.is_guessed;
  // A key frame that may have holes gets a reference to fill them from.
  const bool is_key = header.type == FrameType::kI;
  if (is_key && !is_whole(packet)) header.past_distances[0] = header.gap;

  const auto exactness = std::make_shared<Exactness>();
  std::vector<Tracker::Entry> references = tracker_.add(header, exactness).references;
  if (is_key) references.clear();
  *exactness = judge(packet, references);
  packet.is_exact = exactness->whole;
  packet.info = {index, coding_index, header.type, header.level, header.qp, {}, packet.info.bytes};
  for (const Tracker::Entry& reference : references) packet.info.references.push_back(reference.display_index);
  if (!is_lost && tracker_.kept_frames() > limits_.references) {
    throw StreamError("the stream keeps more than " + std::to_string(limits_.references) +
                      " reference frames; raise --max-references to decode it");
  }
  events_.push_back(is_lost ? StreamEvent(LostFrame{std::move(packet)}) : StreamEvent(std::move(packet)));
}

auto FrameSequencer::judge(const FramePacket& packet, const std::vector<Tracker::Entry>& references) const
    -> Exactness {
  const Refresh refresh(sequence_.value(), packet.header);
  Exactness exact{is_whole(packet), sound_superblocks(packet) >= refresh.clean_count()};
  for (const Tracker::Entry& reference : references) {
    const Exactness known = reference.is_substitute ? Exactness{} : *reference.handle;
    exact.whole &= known.whole;
    if (refresh.shares_cycle(static_cast<int>(reference.display_index - packet.header.display_index)))
      exact.clean &= known.clean;
  }
  if (!packet.header.refresh_phase) exact.clean = exact.whole;
  if (refresh.is_all_clean()) exact.whole = exact.clean;
  return exact;
}

}  // namespace zoe

#include "lab/inspect/stream_excerpt.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "common/error.h"

namespace zoe {
namespace {

class RecordedInput : public StreamInput {
 public:
  RecordedInput(std::unique_ptr<StreamInput> input, StreamExcerpt& excerpt)
      : input_(std::move(input)), excerpt_(excerpt) {}

  std::string name() const override { return input_->name(); }
  std::optional<double> fraction_read() const override { return input_->fraction_read(); }
  /// The excerpt follows the stream from its start.
  bool can_leap() const override { return false; }
  void rewind() override { throw std::logic_error("a recorded stream cannot be rewound"); }

  std::span<const uint8_t> read() override {
    const std::span<const uint8_t> bytes = input_->read();
    excerpt_.add(bytes);
    return bytes;
  }

 private:
  std::unique_ptr<StreamInput> input_;
  StreamExcerpt& excerpt_;
};

}  // namespace

void StreamExcerpt::add(std::span<const uint8_t> bytes) {
  bytes_.insert(bytes_.end(), bytes.begin(), bytes.end());
  if (cutter_has_failed_) return;
  cutter_.send(bytes);
  try {
    while (const std::optional<CutPacket> packet = cutter_.next()) note(*packet);
  } catch (const StreamError&) {
    cutter_has_failed_ = true;  // The decoder says so, if it is asked for frames that far on.
  }
}

void StreamExcerpt::note(const CutPacket& packet) {
  const int64_t start = std::exchange(position_, position_ + std::ssize(packet.bytes));
  if (!packet.frame || packet.frame->type == FrameType::kB) return;
  boundaries_.push_back({start, packet.frame->display_index - packet.frame->gap + 1});
  if (packet.frame->type != FrameType::kI) return;
  if (packet.frame->display_index <= first_frame_) {
    bytes_.erase(bytes_.begin(), bytes_.begin() + static_cast<ptrdiff_t>(start - keys_.front().position));
    keys_.clear();
    boundaries_.clear();
  }
  keys_.push_back(cutter_.last_key().value());
}

std::span<const uint8_t> StreamExcerpt::bytes_until(int64_t last_frame) const {
  const auto end = std::ranges::upper_bound(boundaries_, last_frame, {}, &Boundary::frames_before);
  if (end == boundaries_.end()) return bytes_;
  return std::span(bytes_).first(static_cast<size_t>(end->position - keys_.front().position));
}

std::unique_ptr<StreamInput> recorded(std::unique_ptr<StreamInput> input, StreamExcerpt& excerpt) {
  return std::make_unique<RecordedInput>(std::move(input), excerpt);
}

}  // namespace zoe

#include "encoder/encoder.h"

#include <deque>

#include "common/error.h"
#include "common/stream/framing.h"
#include "encoder/lookahead/lookahead.h"

namespace zoe {

/// Passes frames from the lookahead to their jobs, and wraps the results in coding order.
class Encoder::Pipeline {
 public:
  Pipeline(const VideoFormat& format, const EncoderSettings& settings)
      : configuration_(format, settings),
        scheduler_(std::make_unique<Scheduler>(settings.threads)),
        lookahead_(configuration_, *scheduler_),
        frame_encoder_(FrameEncoder::create(configuration_, *scheduler_)) {}
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;
  // The threads must stop before anything that they use is destroyed.
  ~Pipeline() { scheduler_.reset(); }

  std::shared_ptr<Picture> blank_picture() { return lookahead_.blank_picture(); }

  void send(std::shared_ptr<Picture> picture) {
    if (finished_) throw UsageError("a picture was sent after the end of the video; start a new encoder");
    if (!picture || picture->geometry() != configuration_.geometry()) {
      throw UsageError("a picture's size or format differs from the video's; convert it first");
    }
    ++frames_;
    submit(lookahead_.add(std::move(picture)));
  }

  void finish() {
    if (!std::exchange(finished_, true)) submit(lookahead_.finish());
  }

  std::optional<EncodedFrame> receive() {
    if (pending_.empty()) return std::nullopt;
    // Waiting here is what bounds the memory. A few frames beyond the lookahead's keep the threads busy meanwhile.
    const int64_t in_memory = lookahead_.held() + static_cast<int64_t>(pending_.size());
    const bool must_wait = finished_ || in_memory > lookahead_.depth() + scheduler_->threads();
    const Job& done = pending_.front().stored->syntax_done;
    if (!must_wait && !scheduler_->is_done(done)) return std::nullopt;
    scheduler_->wait(done);
    EncodedFrame frame = wrap(pending_.front());
    pending_.pop_front();
    return frame;
  }

  std::vector<uint8_t> sequence_header() const {
    std::vector<uint8_t> bytes;
    append_unit(UnitKind::kSequenceHeader, serialise(configuration_.sequence), 0, bytes);
    return bytes;
  }

  std::vector<uint8_t> end_marker() const {
    std::vector<uint8_t> bytes = frames_ == 0 ? sequence_header() : std::vector<uint8_t>{};
    append_unit(UnitKind::kEnd, end_payload(frames_), 0, bytes);
    return bytes;
  }

 private:
  struct PendingFrame {
    std::shared_ptr<StoredFrame> stored;
    std::shared_ptr<FrameResult> result;
    std::shared_ptr<const Picture> source;
    FrameInfo info;
  };

  void submit(const Lookahead::Frames& frames) {
    for (const auto& prepared : frames) {
      PendingFrame pending{prepared->frame.stored(), std::make_shared<FrameResult>(), prepared->source->pyramid.front(), prepared->frame.info()};
      pending.info.coding_index = prepared->coding_index;
      frame_encoder_->submit(prepared, pending.result);
      pending_.push_back(std::move(pending));
    }
  }

  EncodedFrame wrap(const PendingFrame& pending) {
    const FrameResult& result = *pending.result;
    EncodedFrame frame{{}, pending.info, result.mean_qp, result.search_points, result.search_blocks, pending.source, pending.stored->picture};
    if (pending.info.type == FrameType::kI) {
      frame.packet = sequence_header();
      position_ = 0;
    }
    const size_t header_bytes = frame.packet.size();
    append_unit(UnitKind::kFrame, result.payload, position_++, frame.packet);
    frame.info.qp = pending.stored->header.qp;
    frame.info.bytes = frame.packet.size() - header_bytes;
    return frame;
  }

  Configuration configuration_;
  std::unique_ptr<Scheduler> scheduler_;
  Lookahead lookahead_;
  std::unique_ptr<FrameEncoder> frame_encoder_;
  std::deque<PendingFrame> pending_;
  int64_t frames_ = 0;
  uint64_t position_ = 0;
  bool finished_ = false;
};

Encoder::Encoder(const VideoFormat& format, const EncoderSettings& settings) : pipeline_(std::make_unique<Pipeline>(format, settings)) {}
Encoder::~Encoder() = default;

std::shared_ptr<Picture> Encoder::blank_picture() { return pipeline_->blank_picture(); }
void Encoder::send(std::shared_ptr<Picture> picture) { pipeline_->send(std::move(picture)); }
void Encoder::finish() { pipeline_->finish(); }
std::optional<EncodedFrame> Encoder::receive() { return pipeline_->receive(); }
std::vector<uint8_t> Encoder::sequence_header() const { return pipeline_->sequence_header(); }
std::vector<uint8_t> Encoder::end_marker() const { return pipeline_->end_marker(); }

}  // namespace zoe

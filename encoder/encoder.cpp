#include "encoder/encoder.h"

#include <deque>

#include "common/bit_depth.h"
#include "common/error.h"
#include "common/stream/framing.h"
#include "common/stream/limits.h"
#include "common/stream/picture_hash.h"
#include "encoder/frame_encoder.h"
#include "encoder/lookahead/lookahead.h"
#include "encoder/rate/rate_control.h"

namespace zoe {

/// Passes frames from the lookahead to their jobs, and wraps the results in coding order.
class Encoder::Pipeline {
 public:
  Pipeline(const VideoFormat& format, const EncoderSettings& settings)
      : configuration_(format, settings),
        scheduler_(std::make_unique<Scheduler>(settings.threads, settings.trace)),
        lookahead_(configuration_, *scheduler_),
        frame_encoder_(FrameEncoder::create(configuration_, *scheduler_)),
        rounder_(format.geometry) {
    if (configuration_.controls_rate()) rate_control_.emplace(configuration_);
  }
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
    enqueue(lookahead_.add(std::move(picture)));
  }

  void finish() {
    if (!std::exchange(finished_, true)) enqueue(lookahead_.finish());
    if (rate_control_ && received_ == frames_) report_until(received_);
  }

  std::optional<EncodedFrame> receive() {
    // Waiting here is what bounds the memory. A few frames beyond the lookahead's keep the threads busy meanwhile.
    const bool must_wait = finished_ || configuration_.settings.low_delay ||
                           frames_ - received_ > lookahead_.depth() + scheduler_->threads();
    start_frames(must_wait);
    if (running_.empty()) return std::nullopt;
    while (must_wait || scheduler_->is_done(running_.front().done())) {
      scheduler_->wait(running_.front().done());
      if (std::optional<EncodedFrame> frame = accept_oldest()) return frame;
    }
    return std::nullopt;
  }

  std::vector<std::string> warnings() const {
    return rate_control_ ? rate_control_->warnings() : std::vector<std::string>{};
  }
  const std::vector<FirstPassFrame>& pass_log() const { return pass_log_; }

  std::vector<uint8_t> sequence_header() const {
    std::vector<uint8_t> bytes;
    append_sequence_header(bytes);
    return bytes;
  }

  std::vector<uint8_t> end_marker() const {
    std::vector<uint8_t> bytes = frames_ == 0 ? sequence_header() : std::vector<uint8_t>{};
    append_unit(UnitKind::kEnd, end_payload(frames_), 0, bytes);
    return bytes;
  }

 private:
  /// Frames that the lookahead let go of together. Rate control learns of them together too, whenever that is.
  struct Batch {
    Lookahead::Frames frames;
    bool is_last = false;
    bool is_announced = false;
  };

  struct RunningFrame {
    std::shared_ptr<PreparedFrame> prepared;
    std::shared_ptr<FrameOutput> result;

    const Job& done() const { return prepared->frame.stored()->syntax_done; }
  };

  void enqueue(Lookahead::Frames frames) {
    if (!frames.empty()) waiting_.push_back({std::move(frames), finished_});
    start_frames(false);
  }

  /// Starts as many waiting frames as rate control allows.
  void start_frames(bool may_wait) {
    while (!waiting_.empty()) {
      Batch& batch = waiting_.front();
      const std::shared_ptr<PreparedFrame> prepared = batch.frames.front();
      prepared->base_qp = configuration_.nominal_qp;
      if (rate_control_) {
        const int delay = rate_control_->tolerated_delay(prepared->frame.header());
        if (std::ssize(running_) > delay || !announce(batch, may_wait && running_.empty())) return;
        report_until(prepared->coding_index - delay);
        prepared->base_qp = rate_control_->plan_next();
      }
      running_.push_back({prepared, std::make_shared<FrameOutput>()});
      frame_encoder_->submit(prepared, running_.back().result);
      batch.frames.erase(batch.frames.begin());
      if (batch.frames.empty()) waiting_.pop_front();
    }
  }

  /// Returns false if the batch's analysis is not done.
  bool announce(Batch& batch, bool may_wait) {
    if (batch.is_announced) return true;
    for (const auto& prepared : batch.frames) {
      for (const Job& job : {prepared->analysed, prepared->weighed}) {
        if (!may_wait && !scheduler_->is_done(job)) return false;
        scheduler_->wait(job);
      }
    }
    for (const auto& prepared : batch.frames)
      rate_control_->announce(prepared->analysis->header(), prepared->estimated_bits, prepared->usual_bits);
    if (batch.is_last) rate_control_->announce_end();
    return batch.is_announced = true;
  }

  // Rate control hears of a frame at a fixed point, not as soon as it is done, so that timing cannot change the stream.
  void report_until(int64_t end) {
    for (; received_ - std::ssize(unreported_bits_) < end; unreported_bits_.pop_front())
      rate_control_->report(unreported_bits_.front());
  }

  /// Gives nothing if the frame has to be coded again.
  std::optional<EncodedFrame> accept_oldest() {
    RunningFrame& running = running_.front();
    auto [frame, checksum] = wrap(*running.prepared, std::move(*running.result));
    const int64_t bits = 8 * std::ssize(frame.packet);
    if (const std::optional<double> qp = rate_control_ ? rate_control_->retry_qp(bits) : std::nullopt) {
      running.prepared->base_qp = *qp;
      frame_encoder_->submit(running.prepared, running.result = std::make_shared<FrameOutput>());
      return std::nullopt;
    }
    if (configuration_.settings.two_pass)
      pass_log_.push_back({frame.info.type, frame.info.level, running.prepared->base_qp, bits});
    last_checksum_ = checksum;
    running_.pop_front();
    ++received_;
    if (rate_control_) {
      unreported_bits_.push_back(bits);
      if (finished_ && received_ == frames_) report_until(received_);
    }
    start_frames(false);
    return std::move(frame);
  }

  uint32_t append_sequence_header(std::vector<uint8_t>& bytes) const {
    return append_unit(UnitKind::kSequenceHeader, serialise(configuration_.sequence), 0, bytes);
  }

  /// Also gives the checksum from which the next frame's starts.
  std::pair<EncodedFrame, uint32_t> wrap(const PreparedFrame& prepared, FrameOutput result) {
    EncodedFrame frame{{},
                       prepared.frame.info(),
                       result.mean_qp,
                       result.search_points,
                       result.search_blocks,
                       prepared.source->pyramid.front(),
                       rounder_.round(prepared.frame.stored()->picture)};
    uint32_t checksum = last_checksum_;
    std::vector<uint8_t>& payload = result.payload;
    if (frame.info.type == FrameType::kI) {
      checksum = append_sequence_header(frame.packet);
      payload.resize(std::max<size_t>(payload.size(), least_key_frame_bytes(configuration_.geometry())));
    }
    if (configuration_.sequence.picture_hashes)
      std::ranges::copy(hash_of(*frame.reconstruction), std::back_inserter(payload));
    const size_t header_bytes = frame.packet.size();
    checksum = append_unit(UnitKind::kFrame, payload, checksum, frame.packet);
    frame.info.coding_index = prepared.coding_index;
    frame.info.bytes = frame.packet.size() - header_bytes;
    return {std::move(frame), checksum};
  }

  EncoderConfiguration configuration_;
  std::unique_ptr<Scheduler> scheduler_;
  Lookahead lookahead_;
  std::unique_ptr<FrameEncoder> frame_encoder_;
  OutputRounder rounder_;
  std::optional<RateControl> rate_control_;
  std::deque<Batch> waiting_;
  std::deque<RunningFrame> running_;
  std::deque<int64_t> unreported_bits_;
  std::vector<FirstPassFrame> pass_log_;
  int64_t frames_ = 0;
  int64_t received_ = 0;
  uint32_t last_checksum_ = 0;
  bool finished_ = false;
};

Encoder::Encoder(const VideoFormat& format, const EncoderSettings& settings)
    : pipeline_(std::make_unique<Pipeline>(format, settings)) {}
Encoder::~Encoder() = default;

std::shared_ptr<Picture> Encoder::blank_picture() { return pipeline_->blank_picture(); }
void Encoder::send(std::shared_ptr<Picture> picture) { pipeline_->send(std::move(picture)); }
void Encoder::finish() { pipeline_->finish(); }
std::optional<EncodedFrame> Encoder::receive() { return pipeline_->receive(); }
std::vector<uint8_t> Encoder::sequence_header() const { return pipeline_->sequence_header(); }
std::vector<uint8_t> Encoder::end_marker() const { return pipeline_->end_marker(); }
std::vector<std::string> Encoder::warnings() const { return pipeline_->warnings(); }
std::vector<FirstPassFrame> Encoder::pass_log() const { return pipeline_->pass_log(); }

}  // namespace zoe
